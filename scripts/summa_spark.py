"""The older name of summa_tables.spark. It also works from a checkout, with summa on the PATH."""

import importlib.util
import sys
from collections.abc import Sequence
from pathlib import Path

from pyspark.sql import DataFrame, SparkSession

if importlib.util.find_spec("summa_tables") is None:
    sys.path.append(str(Path(__file__).resolve().parents[1] / "python"))

import summa_tables.spark


def table(spark: SparkSession, arguments: Sequence[str], parts: int, binary: str = "summa") -> DataFrame:
    """Calls summa_tables.spark.table, by default with the summa that is on the PATH."""
    return summa_tables.spark.table(spark, arguments, parts, binary)
