"""Italian, with five vowels, since its speakers differ in where e and o are open."""

from .language import COMMON_PHONES, FIVE_VOWELS, Language

ITALIAN = Language(
    code="it",
    name="Italian",
    native_name="Italiano",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ dʒ ts ɲ ʎ r ɾ a e o".split()),
    substitutions=f"""{FIVE_VOWELS}, ə e, ɚ e r, ɜ e r, y u, ø e, œ e, ɥ w,
    θ t, ð d, ʒ dʒ, ŋ n, h, x k, ʁ r, ʝ j, ts̺ ts, s̺ s, c k""",
)
