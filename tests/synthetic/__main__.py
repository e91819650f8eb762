"""``python -m tests.synthetic`` writes the synthetic samples again."""

from tests.support import SAMPLES
from tests.synthetic.collection import all_files

for name, text in all_files().items():
    path = SAMPLES / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    print(f"{path.stat().st_size:8d}  {name}")
