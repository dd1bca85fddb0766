"""Style names as people write them, and the expression that each calls for."""

import unicodedata

NEUTRAL = "neutral"
LONGEST_NAME = 64

_WORDS = {
    NEUTRAL: "neutro neutra neutroa neutrala",
    "happy": "happiness joy joyful glad cheerful excited amused alegre alegria feliz contento contenta pozik poza alai",
    "sad": "sadness sorrow unhappy gloomy triste tristeza tristura goibel",
    "angry": "anger mad furious rage annoyed cross enfado enfadado enfadada enojado enojada ira haserre haserrea",
    "fear": "fearful afraid scared anxious nervous miedo asustado asustada beldur beldurra",
    "surprised": "surprise amazed sorpresa sorprendido sorprendida harrituta harridura",
    "disgust": "disgusted asco nazka",
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in (meaning, *words.split())}


def meaning(name: str) -> str | None:
    """NEUTRAL, one of EXPRESSIONS, or None for a name that is not known."""
    return _MEANINGS.get(unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().strip().lower())


def is_valid_name(name: object) -> bool:
    return isinstance(name, str) and 0 < len(name.strip()) <= len(name) <= LONGEST_NAME and name.isprintable()
