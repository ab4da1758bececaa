namespace Gmr.Functional.Cli;

/// <summary>The forms that a result takes.</summary>
internal enum Format
{
    Text,
    Csv,
    Json,
}
