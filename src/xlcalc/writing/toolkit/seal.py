"""A digest inside each output, which tells a later run whether anyone has changed the file since.

It stands in the document's properties as its identifier, and covers every part of the file. It guards against
lost work, and proves nothing to a verifier.
"""

import hashlib
import re
import zipfile
from pathlib import Path
from typing import IO

CORE = "docProps/core.xml"
EMPTY_CORE = (
    b'<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties">'
    b"</cp:coreProperties>"
)
_IDENTIFIER = re.compile(rb"<((?:\w+:)?identifier)\b(?:[^>]*/>|.*?</\1>)", re.DOTALL)
_END = re.compile(rb"(?=</(?:\w+:)?coreProperties>)")
_SEAL = '<dc:identifier xmlns:dc="http://purl.org/dc/elements/1.1/">xlcalc:{}</dc:identifier>'


def _sealed(package: zipfile.ZipFile, core: bytes) -> bytes:
    bare = _IDENTIFIER.sub(b"", core)
    parts = sorted(
        (one.filename, one.CRC, one.file_size) for one in package.infolist() if one.filename != CORE
    )
    digest = hashlib.sha256(repr(parts).encode() + bare).hexdigest()
    return _END.sub(_SEAL.format(digest).encode(), bare, count=1)


def write_seal(package: zipfile.ZipFile, core: bytes) -> None:
    """Write the document's properties `core`, with the seal in them. All other parts must be in `package`."""
    package.writestr(CORE, _sealed(package, core))


def copy_with_seal(unsealed: IO[bytes], file: IO[bytes]) -> None:
    """Copy a finished package, such as a Word document, to `file` with the seal in it."""
    with zipfile.ZipFile(unsealed) as parts, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as package:
        for name in parts.namelist():
            if name != CORE:
                package.writestr(name, parts.read(name))
        write_seal(package, parts.read(CORE))


def is_sealed(path: Path) -> bool:
    """Whether the file is an output that is exactly as xlcalc wrote it. Those of 1.1.0 and before have no seal."""
    try:
        with zipfile.ZipFile(path) as package, package.open(CORE) as part:
            core = part.read(1 << 20)
            return b">xlcalc:" in core and _sealed(package, core) == core
    except Exception:  # a damaged or encrypted zip file fails in many ways
        return False
