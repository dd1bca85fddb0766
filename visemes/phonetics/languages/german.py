"""German. Its vocalised r is written ʌ, and both of its ch sounds x."""

from .language import COMMON_PHONES, Language

GERMAN = Language(
    code="de",
    name="German",
    native_name="Deutsch",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ ʒ ts x h ŋ ʁ a e ɛ ə ɪ o ɔ ʊ ʌ y ø œ aɪ aʊ ɔɪ".split()),
    substitutions="""ɑ a, æ ɛ, ɜ ʌ, ɐ ʌ, ɚ ʌ, r ʁ, ɾ ʁ, ɹ ʁ, ɔø ɔɪ, ɔʏ ɔɪ, eɪ e, oʊ o,
    θ s, ð z, ʝ j, ɲ n j, ʎ l j, ɥ y, dʒ d ʒ, ts̺ ts, s̺ s, c k""",
)
