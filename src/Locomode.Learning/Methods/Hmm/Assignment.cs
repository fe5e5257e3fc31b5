namespace Locomode.Learning.Methods.Hmm;

/// <summary>Pairs rows with columns, one to one, for the highest total.</summary>
internal static class Assignment
{
    /// <summary>
    /// The column of each row. Any rotation of columns among rows that gains is made, until none does.
    /// </summary>
    public static int[] Best(long[,] gains)
    {
        int[] columns = [.. Enumerable.Range(0, gains.GetLength(0))];
        while (GainingRotation(gains, columns) is { } rows)
        {
            int[] taken = [.. rows.Select((_, place) => columns[rows[(place + 1) % rows.Count]])];
            rows.Zip(taken).ToList().ForEach(move => columns[move.First] = move.Second);
        }

        return columns;
    }

    // Bellman-Ford: a path that still gains after as many rounds as there are rows must hold a gaining cycle.
    private static List<int>? GainingRotation(long[,] gains, int[] columns)
    {
        int count = columns.Length;
        long[] best = new long[count];
        int[] takesFrom = new int[count];
        int improved = -1;
        for (int round = 0; round < count; round++)
        {
            improved = -1;
            for (int pair = 0; pair < count * count; pair++)
            {
                var (row, other) = Math.DivRem(pair, count);
                long gain = best[other] + gains[row, columns[other]] - gains[row, columns[row]];
                if (gain > best[row])
                {
                    (best[row], takesFrom[row], improved) = (gain, other, row);
                }
            }

            if (improved < 0)
            {
                return null;
            }
        }

        List<int> path = [];
        for (; !path.Contains(improved); improved = takesFrom[improved])
        {
            path.Add(improved);
        }

        return path[path.IndexOf(improved)..];
    }
}
