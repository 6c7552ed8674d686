"""A .docx read back with zipfile and lxml alone, and converted by Writer."""

import io
import os
import posixpath
import subprocess
import zipfile
from collections import Counter

import matplotlib
from lxml import etree

from tests.support import ROOT, program

_SCHEMAS = "http://schemas.openxmlformats.org"
NAMES = {
    "w": f"{_SCHEMAS}/wordprocessingml/2006/main",
    "m": f"{_SCHEMAS}/officeDocument/2006/math",
    "r": f"{_SCHEMAS}/officeDocument/2006/relationships",
    "wp": f"{_SCHEMAS}/drawingml/2006/wordprocessingDrawing",
    "a": f"{_SCHEMAS}/drawingml/2006/main",
}
#: The sequences of ECMA-376's wml.xsd and shared-math.xsd. A starred name may repeat.
ORDERS = {
    "w:pPr": "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr "
    "suppressLineNumbers pBdr shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct "
    "topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd snapToGrid spacing ind "
    "contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment "
    "textboxTightWrap outlineLvl divId cnfStyle rPr sectPr",
    "w:rPr": "rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss "
    "imprint noProof snapToGrid vanish webHidden color spacing w kern position sz szCs highlight "
    "u effect bdr shd fitText vertAlign rtl cs em lang eastAsianLayout specVanish oMath",
    "w:tblPr": "tblStyle tblpPr tblOverlap bidiVisual tblStyleRowBandSize tblStyleColBandSize tblW "
    "jc tblCellSpacing tblInd tblBorders shd tblLayout tblCellMar tblLook",
    "w:tcPr": "cnfStyle tcW gridSpan hMerge vMerge tcBorders shd noWrap tcMar textDirection "
    "tcFitText vAlign hideMark",
    "w:sectPr": "headerReference* footerReference* footnotePr endnotePr type pgSz pgMar paperSrc "
    "pgBorders lnNumType pgNumType cols formProt vAlign noEndnote titlePg",
    "w:settings": "zoom defaultTabStop updateFields hdrShapeDefaults footnotePr endnotePr compat "
    "docVars rsids mathPr themeFontLang clrSchemeMapping doNotAutoCompressPictures shapeDefaults "
    "decimalSymbol listSeparator",
    "w:style": "name aliases basedOn next link autoRedefine hidden uiPriority semiHidden "
    "unhideWhenUsed qFormat locked rsid pPr rPr tblPr trPr tcPr tblStylePr*",
    "w:styles": "docDefaults latentStyles style*",
    "w:numbering": "numPicBullet* abstractNum* num*",
    "w:lvl": "start numFmt lvlRestart pStyle isLgl suff lvlText lvlJc pPr rPr",
    "w:pBdr": "top left bottom right between bar",
    "w:tblBorders": "top left bottom right insideH insideV",
    "w:tbl": "tblPr tblGrid tr*",
    "w:tr": "trPr tc*",
    "m:r": "rPr* t",
    "m:f": "fPr num den",
    "m:rad": "radPr deg e",
    "m:sSup": "sSupPr e sup",
    "m:sSub": "sSubPr e sub",
    "m:func": "funcPr fName e",
}


def find(element, path):
    return element.xpath(path, namespaces=NAMES)


def text(element):
    return "".join(find(element, ".//w:t/text() | .//m:t/text()")).replace("\u200b", "")


class Docx:
    def __init__(self, data):
        self.data = data
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self.files = {name: archive.read(name) for name in archive.namelist()}
        names = (name for name in self.files if name.endswith((".xml", ".rels")))
        self.parts = {name: etree.fromstring(self.files[name]) for name in names}
        self.body = self.parts["word/document.xml"][0]
        self.styles = self.parts["word/styles.xml"]

    def related(self, part="word/document.xml"):
        folder, name = posixpath.split(part)
        listed = self.parts.get(f"{folder}/_rels/{name}.rels", ())
        return {
            each.get("Id"): posixpath.normpath(f"{folder}/{each.get('Target')}") for each in listed
        }

    def styled(self, name):
        [key] = find(self.styles, f"w:style[w:name/@w:val='{name}']/@w:styleId")
        return find(self.body, f".//w:p[w:pPr/w:pStyle/@w:val='{key}']")

    def running(self, kind):
        """Each section's header or footer."""
        keys = find(self.body, f".//w:sectPr/w:{kind}Reference/@r:id")
        return [self.parts[self.related()[key]] for key in keys]

    def fields(self):
        """Each field's words and what it shows, in the order that they end."""
        opened = []
        for each in find(self.body, ".//w:fldChar | .//w:instrText | .//w:t"):
            kind = each.get(f"{{{NAMES['w']}}}fldCharType")
            if kind == "begin":
                opened.append(["", ""])
            elif kind == "end":
                code, shown = opened.pop()
                yield code.split(), shown
            elif opened and not kind:
                opened[-1][each.tag.endswith("}t")] += each.text
        assert not opened

    def bookmarks(self):
        marked = {}
        for start in find(self.body, ".//w:bookmarkStart"):
            [name], [key], inside = find(start, "@w:name"), find(start, "@w:id"), ""
            for each in start.itersiblings():
                if find(each, f"self::w:bookmarkEnd[@w:id='{key}']"):
                    break
                inside += text(each)
            marked[name] = inside
        return marked

    def faults(self):
        """What makes Word offer to repair a file, as far as is known without Word."""
        styles = set(find(self.styles, "w:style/@w:styleId"))
        lists = {"0", *find(self.parts["word/numbering.xml"], "w:num/@w:numId")}
        unique = Counter()
        for name, part in self.parts.items():
            yield from (f"{name}: {fault}" for fault in _disorders(part))
            related = self.related(name)
            yield from (f"no {each}" for each in related.values() if each not in self.files)
            yield from set(find(part, "//@r:*")) - set(related)
            used = "//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val"
            yield from {*find(part, used), *find(part, "//w:basedOn/@w:val")} - styles
            yield from set(find(part, "//w:numPr/w:numId/@w:val")) - lists
            if find(part, "//w:tc[not(*[last()][self::w:p])] | //w:tbl[not(w:tr)]"):
                yield f"{name}: a cell ends in no paragraph, or a table has no row"
            for path in (
                "//wp:docPr/@id",
                "//w:bookmarkStart/@w:id",
                "//w:bookmarkStart/@w:name",
                "/w:styles/w:style/@w:styleId",
                "/w:styles/w:style/w:name/@w:val",
                "/w:numbering/w:num/@w:numId",
                "/w:numbering/w:abstractNum/@w:abstractNumId",
            ):
                unique.update((path, each) for each in find(part, path))
        yield from (key for key, times in unique.items() if times > 1)
        for table in find(self.body, ".//w:tbl"):
            columns = len(find(table, "w:tblGrid/w:gridCol"))
            spans = "count(w:tc[not(w:tcPr/w:gridSpan)]) + sum(w:tc/w:tcPr/w:gridSpan/@w:val)"
            yield from map(text, find(table, f"w:tr[{spans} != {columns}]"))


def _disorders(part):
    for tag, sequence in ORDERS.items():
        order = sequence.replace("*", "").split()
        repeats = {name[:-1] for name in sequence.split() if name.endswith("*")}
        shapes = {tuple(child.tag for child in each) for each in find(part, f"//{tag}")}
        for shape in shapes:
            names = [each.rpartition("}")[2] for each in shape]
            once = [name for name in names if name not in repeats]
            is_known = set(names) <= set(order) and len(once) == len(set(once))
            if not is_known or names != sorted(names, key=order.index):
                yield f"{tag} holds {names}"


def converted(folder, *files):
    """As PDFs in `folder`. Our fonts stand in for Arial and Times, which have their measures;
    matplotlib brings DejaVu.
    """
    fonts = folder / "fonts.conf"
    fonts.write_text(
        f"<fontconfig><include>/etc/fonts/fonts.conf</include><dir>{ROOT / 'fonts'}</dir>"
        f"<dir>{matplotlib.get_data_path()}/fonts/ttf</dir>"
        f"<cachedir>{folder / 'cache'}</cachedir></fontconfig>"
    )
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "pdf"]
    environment = os.environ | {"FONTCONFIG_FILE": str(fonts)}
    subprocess.run(
        [*command, "--outdir", folder, *files], check=True, capture_output=True, env=environment
    )
    return [folder / f"{file.stem}.pdf" for file in files]
