"""Builds the jars that go into the wheel. A source archive already has them."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class MavenHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root)
        jars = package / "src/qpblu/jars"
        if (package / "PKG-INFO").exists():
            return
        checkout = package.parent.parent
        if not (checkout / "qpblu-core/pom.xml").exists():
            raise RuntimeError(f"{package} can only be built as extensions/python of a whole checkout of QPBLU")
        maven = shutil.which("mvn")
        if maven is None:
            raise RuntimeError(
                "building qpblu needs Maven and a JDK 17 or newer, and mvn was not found. On Debian: apt install maven"
            )
        shutil.rmtree(jars, ignore_errors=True)
        options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-Ppython", "-pl", "extensions/python", "-am"]
        subprocess.run([maven, *options, "package"], cwd=checkout, check=True)
        # Only these jars do not hold their own licence: QPBLU's and xz.
        for name in ("LICENSE", "qpblu-cli/src/assembly/licenses/0BSD.txt"):
            shutil.copy(checkout / name, jars)
