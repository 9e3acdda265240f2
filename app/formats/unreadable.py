"""Files of other programs that Treefall knows and cannot read, with what to export instead."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.errors import InvalidInputError

_FROM_CAFTA = "give the FTREX text file (.ftp) that CAFTA writes when it quantifies"
_OPENFTA = "write the tree as a table or as equations, since OpenFTA exports no format that Treefall reads"
BY_EXTENSION = {
    ".caf": f"it is a CAFTA fault tree, in CAFTA's own format; {_FROM_CAFTA}",
    ".eta": f"it is a CAFTA event tree, in CAFTA's own format; convert it to a fault tree in CAFTA, and {_FROM_CAFTA}",
    ".rr": "it is a CAFTA reliability database; export its basic events to Excel or CSV, and give that with the .ftp",
    ".fta": f"it is an OpenFTA tree; {_OPENFTA}",
    ".ped": f"it is an OpenFTA event database; {_OPENFTA}",
    ".sra": "it is a SAPHIRE project; extract it as MAR-D files in SAPHIRE, and give their folder",
    ".jscut": "it holds the cut sets that SAPHSOLVE found; give its input, the .JSInp file",
    ".ods": "it is an OpenDocument spreadsheet; save it as .xlsx or CSV",
    ".xlsb": "it is a binary Excel workbook; save it as .xlsx or CSV",
    ".numbers": "it is an Apple Numbers spreadsheet; export it as .xlsx or CSV",
}
_STORM_JSON = "it is a dynamic fault tree in Storm's JSON; export it from Storm in Galileo's format (.dft)"


@contextmanager
def naming_unreadable(names: list[str]) -> Iterator[None]:
    """The content decides what a file is, so its extension is the explanation only once reading has failed."""
    try:
        yield
    except InvalidInputError as error:
        for name in names:
            advice = BY_EXTENSION.get("." + name.lower().rpartition(".")[2])
            if advice and name in error.message:
                raise InvalidInputError(f"{name}: {advice}") from None
        raise


def refuse_if_storm(document: object) -> None:
    if isinstance(document, dict) and {"toplevel", "nodes"} <= document.keys():
        raise InvalidInputError(_STORM_JSON)
