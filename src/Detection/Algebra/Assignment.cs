namespace ChangeDetection.Detection;

/// <summary>
/// The cheapest one-to-one pairing of rows with columns, where a row may also stay alone at a cost of 1. It is the
/// Hungarian method with shortest augmenting paths (Jonker and Volgenant 1987), and keeps its buffers between calls.
/// </summary>
internal sealed class Assignment
{
    private float[] _costs = [];
    private double[] _rowPrice = [];
    private double[] _columnPrice = [];
    private double[] _distance = [];
    private int[] _rowOfColumn = [];
    private int[] _cameFrom = [];
    private int[] _columnOfRow = [];
    private bool[] _visited = [];
    private int _rows;
    private int _columns;

    /// <summary>The cost of a pair. One of 1 or more is never chosen.</summary>
    public ref float this[int row, int column] => ref _costs[(row * _columns) + column];

    /// <summary>Starts a new problem. Every cost must then be set.</summary>
    public void Resize(int rows, int columns)
    {
        (_rows, _columns) = (rows, columns);
        if (_costs.Length < rows * columns)
        {
            _costs = new float[2 * rows * columns];
        }

        if (_visited.Length <= rows + columns)
        {
            var room = 2 * (rows + columns + 1);
            (_rowPrice, _columnPrice, _distance) = (new double[room], new double[room], new double[room]);
            (_rowOfColumn, _cameFrom, _columnOfRow) = (new int[room], new int[room], new int[room]);
            _visited = new bool[room];
        }
    }

    /// <summary>Each row's column, or -1.</summary>
    public ReadOnlySpan<int> Solve()
    {
        // Spare columns make room for every row; the one after them is where each search starts.
        var start = Math.Max(_rows, _columns);
        _rowPrice.AsSpan(0, _rows).Clear();
        _columnPrice.AsSpan(0, start + 1).Clear();
        _rowOfColumn.AsSpan(0, start + 1).Fill(-1);
        for (var row = 0; row < _rows; row++)
        {
            _rowOfColumn[start] = row;
            for (var column = FindFreeColumn(start); column != start; column = _cameFrom[column])
            {
                _rowOfColumn[column] = _rowOfColumn[_cameFrom[column]];
            }
        }

        _columnOfRow.AsSpan(0, _rows).Fill(-1);
        for (var column = 0; column < _columns; column++)
        {
            if (_rowOfColumn[column] is >= 0 and var row && this[row, column] < 1)
            {
                _columnOfRow[row] = column;
            }
        }

        return _columnOfRow.AsSpan(0, _rows);
    }

    private int FindFreeColumn(int start)
    {
        _distance.AsSpan(0, start + 1).Fill(double.PositiveInfinity);
        _visited.AsSpan(0, start + 1).Clear();
        var reached = start;
        while (_rowOfColumn[reached] is >= 0 and var row)
        {
            _visited[reached] = true;
            var nearest = -1;
            for (var column = 0; column < start; column++)
            {
                if (_visited[column])
                {
                    continue;
                }

                var cost = column < _columns && this[row, column] < 1 ? this[row, column] : 1;
                var distance = cost - _rowPrice[row] - _columnPrice[column];
                if (distance < _distance[column])
                {
                    (_distance[column], _cameFrom[column]) = (distance, reached);
                }

                nearest = nearest < 0 || IsNearer(column, nearest) ? column : nearest;
            }

            Reprice(start, _distance[nearest]);
            reached = nearest;
        }

        return reached;
    }

    // Most pairs tie at a cost of 1. Taking a free column among equals ends those searches at once.
    private bool IsNearer(int column, int than) =>
        _distance[column] < _distance[than] || (_distance[column] == _distance[than] && _rowOfColumn[column] < 0);

    private void Reprice(int start, double amount)
    {
        for (var column = 0; column <= start; column++)
        {
            if (_visited[column])
            {
                _rowPrice[_rowOfColumn[column]] += amount;
                _columnPrice[column] -= amount;
            }
            else
            {
                _distance[column] -= amount;
            }
        }
    }
}
