"""Puts the workbench's page and the WebAssembly module into one file: bundle.py MODULE OUT."""
import base64
import gzip
import hashlib
import json
import re
import sys
from pathlib import Path

HERE = Path(__file__).parent
PAGE = HERE.parent / "web" / "page"


def encode(content: bytes) -> str:
    return base64.b64encode(content).decode()


def data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{encode(content)}"


def import_map() -> str:
    """A module in a data: URL has no folder, so the modules import each other by bare names."""
    imports = {}
    for path in sorted(PAGE.glob("*.js")) + sorted((HERE / "page").glob("*.js")):
        source = re.sub(rb'((?:from|import) )"\./', rb'\1"', path.read_bytes())
        imports[path.name] = data_url("text/javascript", source)
    return json.dumps({"imports": imports}, indent=0)


def inline(match: re.Match[str]) -> str:
    path = PAGE / match[1]
    kind = {".css": "text/css", ".svg": "image/svg+xml"}[path.suffix]
    return f'"{data_url(kind, path.read_bytes())}"'


def bundle(module: bytes) -> str:
    scripts = {"importmap": import_map(), "module": 'import "main.js";'}
    hashes = " ".join(f"'sha256-{encode(hashlib.sha256(text.encode()).digest())}'"
                      for text in scripts.values())
    # With this policy the browser itself refuses any connection.
    policy = (f"default-src 'none'; script-src data: 'wasm-unsafe-eval' {hashes}; "
              "worker-src blob:; style-src data:; img-src data:; base-uri 'none'; "
              "form-action 'none'")
    # Most of the module is the reference firmware's debug files, which pack well.
    files = {"worker-source": (HERE / "worker" / "worker.js").read_bytes(),
             "module": gzip.compress(module, mtime=0)}
    head = [f'<script type="{kind}">{text}</script>' for kind, text in scripts.items()]
    head += [f'<script type="text/plain" id="{name}">{encode(content)}</script>'
             for name, content in files.items()]

    html = (PAGE / "index.html").read_text(encoding="utf-8")
    for old, new in [
            ("<title>", f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n<title>'),
            ('<script type="module" src="/private/main.js"></script>', "\n".join(head))]:
        if html.count(old) != 1:
            sys.exit(f"index.html must have {old} once")
        html = html.replace(old, new)
    return re.sub(r'"/private/([\w.-]+)"', inline, html)


if __name__ == "__main__":
    out = Path(sys.argv[2])
    temporary = out.with_suffix(".tmp")
    temporary.write_text(bundle(Path(sys.argv[1]).read_bytes()), encoding="utf-8")
    temporary.replace(out)
