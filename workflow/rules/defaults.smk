"""What every rule with a script gets, so that no rule has to say it. This file is included last.

- Inputs: the stamp, and the code that the script imports, so that an edit reruns what it affects.
- Params, unless it has its own: the configuration under the rule's name.
- A log, a record of its time and memory, and the conda environment.
"""

import re
from functools import cache

APART = "cli", "sheets", "files", "market"  # from the core, which any job may run
CORE = [path for path in sources("src/supremum/**/*.py") if path.parts[2] not in APART]


@cache
def code_behind(path):
    """Return a Python file of the workflow, and the code that it imports, however indirectly."""
    text, found = path.read_text("utf-8"), {path}
    for module, names in re.findall(r"^from ([\w.]+) import (\([^)]*\)|.*)", text, re.M):
        for name in "", *re.findall(r"\w+", names):
            used = Path("workflow", *module.split("."), name).with_suffix(".py")
            found |= code_behind(used) if used.exists() else set()
    for pattern, files in [
        (r"import supremum|from supremum\.(?!files)", CORE),
        (r"\bsup(remum)?\.market", MARKET),
        ("matplotlibrc", sources("workflow/replication/matplotlibrc")),
        (r"supremum\.files\.writing", sources("src/supremum/files/writing.py")),
    ]:
        found |= set(files) if re.search(pattern, text) else set()
    return found


def complete(step):
    script = Path(os.path.normpath(Path("workflow/rules", step.script)))
    modules = [Path(path) for path in step.input if re.fullmatch(r"workflow/.*\.py", str(path))]
    step.input_modifier = step.log_modifier = step.benchmark_modifier = step.output_modifier
    step.set_input(sorted(set().union(*map(code_behind, [script, *modules])) - {script}))
    if step.name != "stamp":
        step.set_input(STAMP)
    if not step.params and step.name in config:
        step.set_params(config[step.name])
    job = "_".join([step.name, *(f"{{{name}}}" for name in sorted(step.wildcard_names, reverse=True))])
    step.set_log(WORK / "logs" / f"{job}.log")
    step.benchmark = WORK / "clocks" / f"{job}.tsv"
    step.conda_env = "../envs/jobs.yaml"


for scripted in workflow.rules:
    if scripted.is_script:
        complete(scripted)
