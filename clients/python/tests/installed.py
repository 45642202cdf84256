"""Runs the example notebook with the installed package, in the current folder. system-tests/install-check calls it."""

import importlib.resources
import sys
from pathlib import Path

import nbclient
import nbformat

package = Path(str(importlib.resources.files("epiloop")))
assert package.is_relative_to(sys.prefix) and (package / "py.typed").is_file()

notebook = nbformat.read(Path(__file__).parent.parent / "examples/tour.ipynb", 4)
notebook.cells.append(
    nbformat.v4.new_code_cell(f"""
import sys
assert sys.prefix == {sys.prefix!r}
# The data were simulated with this value, and the prior's sd is 0.26.
beta = run.posterior().beta
assert abs(beta.mean() - 0.36) < 4 * beta.std() < 0.2
assert mine.posterior().equals(run.posterior())
levels = mine.series().query("variant == 'proportional' and name == 'lockdown'")
assert levels.query("day < 42").q975.max() == 0 and levels.q50.nunique() > 10
""")
)
nbclient.NotebookClient(notebook, timeout=600).execute()

outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
shown = [output["data"] for output in outputs if "data" in output]
assert sum("image/png" in each for each in shown) == 5, "each plot shows, and only once"
assert any("lockdown_days" in each.get("text/html", "") and "seed 1" in each["text/html"] for each in shown)
assert not [output for output in outputs if "Warning:" in output.get("text", "") and ".py:" in output["text"]]
