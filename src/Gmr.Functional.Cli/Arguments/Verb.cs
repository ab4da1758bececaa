namespace Gmr.Functional.Cli;

/// <summary>One thing that the command does.</summary>
/// <param name="Name">The first argument.</param>
/// <param name="Description">One line for help.</param>
/// <param name="Source">What help calls the file that the verb reads, if it reads one.</param>
/// <param name="Flags">Its options, in the order of its help.</param>
/// <param name="Examples">Whole command lines.</param>
/// <param name="Run">Does the work.</param>
internal sealed record Verb(string Name, string Description, string? Source, string[] Flags, string[] Examples, Action<Request, Outputs> Run);
