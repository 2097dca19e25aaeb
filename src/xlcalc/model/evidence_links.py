"""Which links under Evidence are kept: those that can lead a verifier to the same document."""

import re
from urllib.parse import unquote

# The key of the column, on any sheet.
EVIDENCE = "evidence"
# Excel's limit, less room for the characters that are written as %20 and the like.
_LONGEST = 2000
_WEB = re.compile(r"https?://[^\s/?#]\S*", re.IGNORECASE)
# A scheme or a drive, or a path from the root of a disk or a server.
_NOT_RELATIVE = re.compile(r"[^/]*:|/|#")


def is_web_link(target: str) -> bool:
    """Whether `target` is a web address that a workbook can hold as a link."""
    return len(target) <= _LONGEST and target.isprintable() and bool(_WEB.fullmatch(target))


def portable_link(target: str) -> str | None:
    """A web address or a path from the workbook's folder, in one spelling. None for any other link."""
    target = target.strip()
    if is_web_link(target.replace(" ", "%20")):
        return target.replace(" ", "%20")
    path = unquote(target).replace("\\", "/").removeprefix("./")
    is_usable = 1 < len(path) <= _LONGEST // 3 and path.isprintable()
    return path if is_usable and not _NOT_RELATIVE.match(path) else None
