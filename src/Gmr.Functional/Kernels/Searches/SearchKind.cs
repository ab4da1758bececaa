namespace Gmr.Functional.Kernels;

/// <summary>The ways to find the cheapest pair. They make the same merges, and each is the quickest at some size.</summary>
internal enum SearchKind
{
    Table,
    Rows,
    Tree,
}
