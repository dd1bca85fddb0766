"""Portuguese, with the phones of Brazil. A nasal vowel is written as a vowel and ŋ."""

from .language import COMMON_PHONES, Language

PORTUGUESE = Language(
    code="pt",
    name="Portuguese",
    native_name="Português",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ ʒ dʒ x ɲ ŋ ʎ r ɾ a e ɛ ə o ɔ ʌ".split()),
    substitutions="""ɑ a, ɐ ʌ, æ ʌ, ɪ i, ʊ u, y i, ɨ ə, ɜ ə, ɚ ə ɾ, ø e, œ ɛ, ɹ ɾ, ʁ x, h x, ɥ w,
    aɪ a j, aʊ a w, eɪ e j, oɪ o j, ɔɪ ɔ j, oʊ o w, eʊ e w, θ s, ð d, ʝ j, ts t s, ts̺ t s, s̺ s, c k""",
)
