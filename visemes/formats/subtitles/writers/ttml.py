"""Writes EBU-TT-D (EBU Tech 3380) in the BBC's house style, which is also valid IMSC Text.

ttconv's TTML writer is not used, since it puts styles inline, which EBU-TT-D forbids.
"""

from typing import Unpack
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ttconv.time_code import ClockTime

from ....animation.track import Track
from ..layout import TELETEXT_LINE, Caption, CaptionOptions, captions
from .cues import RGB
from .languages import main_language, tag_of

_ROOT = {
    "xmlns": "http://www.w3.org/ns/ttml",
    "xmlns:ttp": "http://www.w3.org/ns/ttml#parameter",
    "xmlns:tts": "http://www.w3.org/ns/ttml#styling",
    "xmlns:ttm": "http://www.w3.org/ns/ttml#metadata",
    "xmlns:ebuttm": "urn:ebu:tt:metadata",
    "xmlns:ebutts": "urn:ebu:tt:style",
    "xmlns:itts": "http://www.w3.org/ns/ttml/profile/imsc1#styling",
    "ttp:timeBase": "media",
    "ttp:cellResolution": "32 15",
}
_STANDARDS = ("urn:ebu:tt:distribution:2018-04", "http://www.w3.org/ns/ttml/profile/imsc1/text")
_PARAGRAPH = {
    "xml:id": "paragraph",
    "tts:fontFamily": "ReithSans, Arial, Roboto, proportionalSansSerif, default",
    "tts:fontSize": "100%",
    "tts:lineHeight": "120%",
    "tts:textAlign": "center",
    "ebutts:linePadding": "0.5c",
    "itts:fillLineGap": "true",
}
# In percent. The width holds a teletext line on a 16:9 picture, and grows with longer lines up to the safe area.
_WIDTH, _SAFE_WIDTH = 71.25, 90


def to_ttml(track: Track, **options: Unpack[CaptionOptions]) -> str:
    found = captions(track, **options)
    usual_lang = main_language(found)
    speakers = dict.fromkeys(caption.speaker for caption in found if caption.speaker)
    agents = {speaker: f"speaker{number}" for number, speaker in enumerate(speakers, start=1)}
    root = Element("tt", _ROOT | {"xml:lang": usual_lang or ""})
    root.append(_head(found, agents))
    # EBU-TT-D allows no body, but not an empty one.
    division = SubElement(SubElement(root, "body") if found else Element("body"), "div")
    for number, caption in enumerate(found, start=1):
        begin, end = (str(ClockTime.from_seconds(time)) for time in (caption.start, caption.end))
        about = {"xml:id": f"subtitle{number}", "begin": begin, "end": end, "region": "bottom", "style": "paragraph"}
        if caption.speaker:
            about["ttm:agent"] = agents[caption.speaker]
        if (lang := tag_of(caption)) and lang != usual_lang:
            about["xml:lang"] = lang
        SubElement(division, "p", about)
    # Before the text goes in, since white space within a paragraph would be shown.
    indent(root)
    for paragraph, caption in zip(division, found, strict=True):
        for number, line in enumerate(caption.lines):
            if number:
                SubElement(paragraph, "br")
            SubElement(paragraph, "span", style=caption.colour or "white").text = line
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _head(found: list[Caption], agents: dict[str, str]) -> Element:
    head = Element("head")
    metadata = SubElement(head, "metadata")
    document = SubElement(metadata, "ebuttm:documentMetadata")
    for standard in _STANDARDS:
        SubElement(document, "ebuttm:conformsToStandard").text = standard
    for speaker, identifier in agents.items():
        agent = SubElement(metadata, "ttm:agent", {"xml:id": identifier, "type": "person"})
        SubElement(agent, "ttm:name", type="alias").text = speaker
    styling = SubElement(head, "styling")
    SubElement(styling, "style", _PARAGRAPH)
    for colour in dict.fromkeys(caption.colour for caption in found):
        style = {"xml:id": colour or "white", "tts:color": RGB[colour], "tts:backgroundColor": "#000000"}
        SubElement(styling, "style", style)
    longest = max([TELETEXT_LINE, *(len(line) for caption in found for line in caption.lines)])
    width = round(min(_SAFE_WIDTH, _WIDTH * longest / TELETEXT_LINE), 2)
    place = {"tts:origin": f"{(100 - width) / 2:g}% 60%", "tts:extent": f"{width:g}% 35%"}
    region = {"xml:id": "bottom", **place, "tts:displayAlign": "after", "tts:overflow": "visible"}
    SubElement(SubElement(head, "layout"), "region", region)
    return head
