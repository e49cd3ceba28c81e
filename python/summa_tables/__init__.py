"""Very large tables of integer sequences, exactly.

    import summa_tables as summa

    table = summa.gen("power", n=5, x=range(1, 10**6 + 1))
    polars.DataFrame(table)

The package carries the summa command. A Table holds only that command's arguments.
Each time that it is read, the command runs as a child process and sends the rows
as Arrow batches.
"""

from ._child import SummaError, binary
from ._commands import Verdict, gen, inspect, process, sum, verify
from ._table import Table

__all__ = ["SummaError", "Table", "Verdict", "binary", "gen", "inspect", "process", "sum", "verify"]
