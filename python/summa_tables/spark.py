"""Turns a summa table into a Spark DataFrame, with one task for each part.

    frame = summa_tables.spark.table(spark, summa_tables.gen("power", n=5, x="1..1e9"), parts=200)

It needs classic Spark 3.4 or later, not Spark Connect, with pyarrow and pandas on
the driver and on the executors. The binary is shipped to the executors. A part is
the same wherever it is made, so Spark may retry or repeat any task.
"""

import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import pyarrow as pa
from pyspark import SparkFiles
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_schema

from . import _child
from ._table import Table


def table(spark: SparkSession, arguments: Table | Sequence[str], parts: int, binary: str | None = None) -> DataFrame:
    """Returns a Table, or the table that `summa ARGUMENTS` defines, with its Parquet columns.

    The arguments are those of gen, sum or process, without output flags. The
    binary is the package's own by default, and must run on the driver and on the executors.
    """
    if isinstance(arguments, str):
        raise TypeError('pass the arguments as a list, such as ["gen", "catalan", "n=0..100"]')
    if parts < 1:
        raise ValueError(f"parts must be at least 1, not {parts}")
    path = shutil.which(binary or _child.binary())
    if path is None:
        raise FileNotFoundError(f"{binary} is not an executable on the PATH; pass binary=PATH")
    line = arguments._arguments.line() if isinstance(arguments, Table) else list(arguments)
    # More flags go between these two, since nothing after "--" is a flag.
    end_of_flags = line.index("--") if "--" in line else len(line)
    head, tail = line[:end_of_flags], line[end_of_flags:]
    if any(flag.partition("=")[0] in ("--part", "--parts") for flag in head):
        raise ValueError("Spark cuts the table into its own parts; drop part and parts from the definition")
    head += ["--format=arrow", "--workers=1"]
    schema = _schema([path, *head, "--parts=10000000", "--part=1", *tail])
    # With the type given, no task has to look at other parts to choose it.
    head += [f"--type={_type_name(schema.field('value').type)}", f"--parts={parts}"]
    name = _ship(spark, path)

    # Executors do not have this module, so the task uses nothing else from it.
    def stream(numbers: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        program = SparkFiles.get(name)
        if not os.access(program, os.X_OK):
            os.chmod(program, 0o755)
        for part in (number for batch in numbers for number in batch.column(0).to_pylist()):
            command = [program, *head, f"--part={part}", *tail]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
                assert process.stdout is not None and process.stderr is not None
                unreadable = None
                try:
                    yield from pa.ipc.open_stream(process.stdout)
                except (pa.ArrowInvalid, OSError) as error:
                    unreadable = error
                process.stdout.close()
                # A part that is cut short may still parse, so the status decides.
                message = process.stderr.read().decode(errors="replace").strip()
                if process.wait() != 0 or unreadable:
                    raise RuntimeError(f"part {part} failed with status {process.returncode}: {message or unreadable}")

    return spark.range(1, parts + 1, numPartitions=parts).mapInArrow(stream, from_arrow_schema(schema))


def _schema(command: list[str]) -> pa.Schema:
    """Reads the columns from the first of very many parts, which all share them."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode != 0:
        raise ValueError(done.stderr.decode(errors="replace").strip())
    return pa.ipc.open_stream(done.stdout).schema.remove_metadata()


def _type_name(value_type: pa.DataType) -> str:
    if pa.types.is_int64(value_type):
        return "int64"
    return "decimal" if pa.types.is_decimal(value_type) else "string"


def _ship(spark: SparkSession, path: str) -> str:
    """Sends the binary under a name of its content, since Spark allows one file a name."""
    name = "summa-" + hashlib.sha256(Path(path).read_bytes()).hexdigest()[:16]
    if not any(added.endswith(name) for added in spark.sparkContext.listFiles):
        # Spark serves the file from here for as long as the session lasts.
        folder = tempfile.mkdtemp(dir=SparkFiles.getRootDirectory())
        spark.sparkContext.addFile(shutil.copy(path, os.path.join(folder, name)))
    return name
