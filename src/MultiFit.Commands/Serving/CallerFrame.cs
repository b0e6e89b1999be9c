using System.Text.Json;
using MultiFit.IO;
using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;
using MultiFit.Tables.Values;

namespace MultiFit.Commands.Serving;

/// <summary>A data frame in the caller's memory. Its names and types come with the request, and its values when read.</summary>
internal sealed class CallerFrame : TableFile
{
    // A piece of one column fits the processor's cache, and a question's round trip is small beside its bytes.
    private const int RowsPerPiece = 1 << 17;

    private readonly Caller caller;
    private readonly int rows;

    // A length of 1 lets the pieces' shares stand for the progress.
    private CallerFrame(Caller caller, JsonElement offer, CancellationToken cancellation)
        : base(new InputFile(offer.GetProperty("name").GetString()!) { Length = 1 })
    {
        this.caller = caller;
        rows = offer.GetProperty("rows").GetInt32();
        Declare(offer.GetProperty("columns").EnumerateArray().Select((column, place) => ColumnOf(column, place, cancellation)));
    }

    public override long? Rows => rows;

    public override string Description => "a data frame";

    /// <summary>Refuses what only a file could obey. Passed over, a mark of missing values would be scanned.</summary>
    public static CallerFrame Open(Caller caller, JsonElement offer, TableRequest request, CancellationToken cancellation)
    {
        bool asksForText = request.Text.Missing.Count > 0 || request.Text != new TextOptions { Missing = request.Text.Missing };
        bool namesFiles = request.ByFile || request.Filter?.NamesFiles == true;
        if (asksForText || namesFiles || request.Format is not null || request.Compensate || request.DataSet is not null)
        {
            throw new InputException("A data frame is taken as it stands, so leave out the options that are about files: "
                + "--by-file, FROM_FILE, --format, --missing and the others for text or FCS.");
        }

        return new CallerFrame(caller, offer, cancellation);
    }

    protected override IEnumerable<Piece> OwnPieces(int[] wanted, CancellationToken cancellation)
    {
        for (long next = 0; next < rows; next += RowsPerPiece)
        {
            int start = (int)next;
            int count = Math.Min(RowsPerPiece, rows - start);
            Cells CellsOf(int column) =>
                new FrameCells(Columns[column], Input.Path, () => caller.AskForRows(column, start, count, cancellation));
            yield return new Piece(count, (double)(start + count) / rows, () => new RowBlock(count, CellsOf));
        }
    }

    private SourceColumn ColumnOf(JsonElement column, int place, CancellationToken cancellation)
    {
        var type = Enum.Parse<SourceType>(column.GetProperty("type").GetString()!, ignoreCase: true);
        string name = column.GetProperty("name").GetString()!;
        Lazy<IReadOnlyList<string>> listed = new(() => ListedCategories(place, cancellation));
        return new SourceColumn(name, type)
        {
            TypeName = column.GetProperty("typeName").GetString(),
            Categories = column.GetProperty("categories").GetString() switch
            {
                "ordered" => new CategoryOrder(name, null) { Listed = listed, IsRanking = true },
                "listed" => new CategoryOrder(name, null) { Listed = listed },
                "sorted" => new CategoryOrder(name, null),
                _ => null,
            },
        };
    }

    // Each block of such a column lists all its categories, even one of no rows.
    private IReadOnlyList<string> ListedCategories(int column, CancellationToken cancellation)
    {
        using Message noRows = caller.AskForRows(column, 0, 0, cancellation);
        return Block.AllOf(noRows)[0].Labels;
    }
}
