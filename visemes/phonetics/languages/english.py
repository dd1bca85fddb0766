"""English, with the phones of General American."""

from .language import COMMON_MNEMONICS, COMMON_PHONES, Language, TextSupport

ENGLISH = Language(
    code="en",
    name="English",
    native_name="English",
    phones=frozenset(f"{COMMON_PHONES} dʒ v θ ð z ʃ ʒ h ŋ ɹ ɑ æ ʌ aɪ aʊ ɛ eɪ ə ɪ ɔ oʊ ɔɪ ʊ ɚ".split()),
    substitutions="""ɐ ə, ᵻ ɪ, ɜ ɚ, ɝ ɚ, ɾ t, ʔ t, r ɹ, o ɔ, a æ, e ɛ, ɒ ɑ, x k, ç k, χ k, əʊ oʊ, ʍ w, ɬ l,
    n̩ ə n, l̩ ə l, m̩ ə m, ɚɹ ɚ, ɜɹ ɚ, ʁ ɹ, ɥ w, y u, ø ɚ, œ ɚ,
    ts t s, dz d z, ts̻ t s, ts̺ t s, s̺ s, c k, ɟ j, ʝ j, ɲ n j, ʎ l j, ʋ v""",
    text=TextSupport(
        espeak_voice="en-us",
        piper_voice="en_US-ljspeech-medium",
        mnemonics=f"""{COMMON_MNEMONICS}, dʒ dZ, ð D, ʒ Z, ŋ N, ɹ r, ɑ A:, æ a, ʌ V, aɪ aI, aʊ aU, ɛ E, eɪ eI, ə @,
        i i:, ɪ I, ɔ O:, oʊ oU, ɔɪ OI, u u:, ʊ U, ɚ 3:""",
        noun="cats",
        greeting="Hello! Type anything, and my lips will follow.",
    ),
    is_scored=True,
    calibration_lines=(
        "The train leaves at half past seven.",
        "She put the blue folder back on the shelf.",
        "They are going to change the whole programme.",
        "I saw your brother at the market this morning.",
        "We will know the result by Thursday.",
        "That is exactly what he told me.",
    ),
)
