"""Which notebooks make the appendix, and which files are committed."""

from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[3]
CONTENTS = "notebooks/contents.txt"  # any other file beside the notebooks is the reader's own


def contents(root: Path = CHECKOUT) -> list[Path]:
    """The notebooks of a checkout's appendix, in order. Any other folder has none."""
    names = (root / CONTENTS).read_text("utf-8").split() if (root / CONTENTS).exists() else []
    return [root / "notebooks" / f"{name}.ipynb" for name in names]


def is_committed(path: Path) -> bool:
    """Whether it is a notebook of the appendix, or the folder of its figures; in this checkout or in another."""
    path = path.resolve()
    return path in contents(path.parent.parent) or (path.name == "figures" and bool(contents(path.parent)))


def home() -> Path:
    """The caller's checkout. Jupyter starts a notebook in its own folder, and papermill wherever it is called."""
    return Path("..") if Path.cwd().name == "notebooks" else Path()


def unlisted(root: Path) -> list[Path]:
    """Numbered notebooks that are not part of the appendix."""
    return [path for path in sorted(root.glob("notebooks/[0-9]*.ipynb")) if path not in contents(root)]


if __name__ == "__main__":
    for notebook in unlisted(Path()):
        print(f"{notebook} is left out; to add it to the appendix, list it in {CONTENTS}.")
