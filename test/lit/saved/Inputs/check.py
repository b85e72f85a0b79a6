"""check.py SAVED: checks every version's saved files with the spc on the path, in the current folder."""
import json
import shutil
import subprocess
import sys
from pathlib import Path

saved = Path(sys.argv[1]).resolve()


def expect(status, *command):
    done = subprocess.run([*command, "--json"], capture_output=True, text=True)
    result = json.loads(done.stdout)
    assert result["status"] == status, (command, result)
    return result


for folder in sorted(saved.glob("v*")):
    for name, case in json.loads((folder / "cases.json").read_text()).items():
        program = saved / "programs" / f"{case['program']}.spc"
        inputs = ["--inputs", program.with_suffix(".json")]
        table = case.get("table")
        # A plain rebuild must serve, unless the version is unsound for the program. Then the flag must.
        build = ["spc", "build", program, *case["options"], *([] if table else ["--verifier-only"]), "-o", "exe"]
        subprocess.run(build, check=True)
        version = int(folder.name[1:])
        info = json.loads(subprocess.check_output(["./exe", "info", "--json"]))
        needs_flag = version not in [info["proof_version"], *info["earlier_versions"]]
        if needs_flag:
            subprocess.run([*build, "--proof-version", str(version)], check=True)
        verify = ["./exe", "verify", *inputs, *([f"{table}={folder / name}.commitment"] if table else [])]
        assert expect("accepted", *verify, folder / f"{name}.proof")["outputs"] == case["outputs"], name

        damaged = bytearray((folder / f"{name}.proof").read_bytes())
        damaged[-1] ^= 1
        Path("damaged.proof").write_bytes(damaged)
        expect("rejected", *verify, "damaged.proof")

        if table:
            # The secret still opens its commitment, in the latest version, and remembers that one of two openings is spent.
            shutil.copyfile(folder / f"{name}.secret", "copy.secret")
            prove = ["./exe", "prove", *inputs, "--secret", f"{table}=copy.secret", "-o", "new.proof"]
            assert expect("proved", *prove)["proof_version"] == info["proof_version"], name
            assert expect("accepted", *verify, "new.proof")["outputs"] == case["outputs"], name
            assert "used up" in expect("error", *prove)["reason"]
        print(folder.name, name, "needs the flag" if needs_flag else "as rebuilt")
