"""French."""

from .language import COMMON_PHONES, Language

FRENCH = Language(
    code="fr",
    name="French",
    native_name="Français",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ ʒ ɲ ʁ ɥ a e ɛ ə o ɔ y ø œ ɑ̃ ɔ̃ ɛ̃".split()),
    substitutions="""ɑ a, æ a, ʌ a, ɪ i, ʊ u, œ̃ ɛ̃, ɜ œ, ɚ œ ʁ, r ʁ, ɾ ʁ, ɹ ʁ, x ʁ, h, θ s, ð z, ŋ n, ʝ j, ʎ j,
    dʒ d ʒ, ts t s, ts̺ t s, s̺ s, c k, aɪ a j, aʊ a w, eɪ ɛ j, oʊ o, ɔɪ ɔ j""",
)
