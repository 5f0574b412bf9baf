//! The codes of links that lead nowhere, or not everywhere.

use crate::code::{Kind, codes};

codes! {
    Kind::Reference;
    LINK_MISSING_FILE = link / "missing-file", Warning:
        "A link names a file that does not exist.";
    LINK_MISSING_ASSET = link / "missing-asset", Warning:
        "A Bonsai drawing names a style sheet, or a file of markers, symbols, patterns or shading styles, that does not exist. Hooks do not deny it by default.";
    LINK_WRONG_CASE = link / "wrong-case", Warning:
        "A link differs from its file's name in letter case, so it works on some systems only.";
    LINK_BACKSLASH = link / "backslash", Warning:
        "A link separates folders with backslashes, so it works on Windows only.";
    LINK_ABSOLUTE_PATH = link / "absolute-path", Warning:
        "A link is an absolute, drive or network path, so it works on one computer or network only.";
    LINK_MALFORMED_URL = link / "malformed-url", Warning:
        "A web address cannot be opened as it is written.";
    LINK_DEAD = link / "dead", Warning:
        "With `--online`: the server says that the page is gone (404 or 410).";
    LINK_UNVERIFIED = link / "unverified", Warning:
        "With `--online`: the server refused, failed or did not answer, so the page may or may not exist.";
}
