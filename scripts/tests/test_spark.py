import shutil
import subprocess

import pyarrow.parquet as pq
import pytest
import summa_spark

import summa_tables
import summa_tables.spark


def rows(path):
    return sorted(tuple(row.values()) for row in pq.read_table(path).to_pylist())


@pytest.mark.parametrize(
    "arguments",
    [
        ["gen", "power", "n=5", "x=0..9999", "--with", "digits,log10"],
        ["gen", "catalan", "n=0..2"],
        ["sum", "n=0..200", "--upper", "i + 1"],
    ],
)
def test_matches_one_machine(spark, arguments, tmp_path):
    subprocess.run(["summa", *arguments, "-o", tmp_path / "one.parquet"], check=True)
    summa_spark.table(spark, arguments, parts=4).write.parquet(str(tmp_path / "many"))
    assert pq.read_table(tmp_path / "many").schema.types == pq.read_schema(tmp_path / "one.parquet").types
    assert rows(tmp_path / "many") == rows(tmp_path / "one.parquet")


def test_takes_a_table_whose_formula_starts_with_a_minus_sign(spark):
    frame = summa_tables.spark.table(spark, summa_tables.gen("-n^3", n=range(-5, 100)), parts=2)
    assert sorted(tuple(row) for row in frame.collect()) == [(n, -(n**3)) for n in range(-5, 100)]


def test_a_task_that_dies_once_is_retried(spark, tmp_path):
    # The first try at part 3 stops in the middle of its stream.
    flaky = tmp_path / "flaky"
    flaky.write_text(f"""#!/bin/sh
case "$*" in *--part=3)
  if mkdir '{tmp_path}/died' 2>/dev/null; then '{shutil.which("summa")}' "$@" | head -c 1000; exit 1; fi
esac
exec '{shutil.which("summa")}' "$@"
""")
    flaky.chmod(0o755)
    arguments = ["gen", "fibonacci", "n=0..2000"]
    summa_spark.table(spark, arguments, parts=5, binary=str(flaky)).write.parquet(str(tmp_path / "many"))
    subprocess.run(["summa", *arguments, "-o", tmp_path / "one.parquet"], check=True)
    assert (tmp_path / "died").exists()
    assert rows(tmp_path / "many") == rows(tmp_path / "one.parquet")


def test_bad_arguments_fail_on_the_driver_and_reach_no_shell(spark, tmp_path):
    with pytest.raises(ValueError, match="not a number"):
        summa_spark.table(spark, ["gen", "catalan", f"n=1; touch {tmp_path}/ran"], parts=2)
    with pytest.raises(TypeError, match="as a list"):
        summa_spark.table(spark, "gen catalan n=1", parts=2)
    assert not (tmp_path / "ran").exists()
