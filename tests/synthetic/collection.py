"""Every sample, from each generator in this folder that has a ``files()``."""

from importlib import import_module
from pathlib import Path


def all_files():
    names = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
    modules = [import_module(f"tests.synthetic.{name}") for name in names]
    generators = [module.files for module in modules if hasattr(module, "files")]
    return {name: text for files in generators for name, text in files().items()}
