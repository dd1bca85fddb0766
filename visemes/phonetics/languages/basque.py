"""Standard Basque."""

from .language import COMMON_PHONES, FIVE_VOWELS, IBERIAN_LOANS, IBERIAN_MNEMONICS, Language, TextSupport

BASQUE = Language(
    code="eu",
    name="Basque",
    native_name="Euskara",
    # b, d and g are written as phonemes, also where they soften to [β ð ɣ].
    # The letters z and tz are s and ts. The letters s and ts are the apical s̺ and ts̺.
    phones=frozenset(f"{COMMON_PHONES} c ts ts̺ s̺ ʃ x ʝ ɲ ʎ r ɾ a e o".split()),
    substitutions=f"{FIVE_VOWELS}, {IBERIAN_LOANS}, θ s",
    text=TextSupport(
        espeak_voice="eu",
        piper_voice="eu_ES-maider-medium",
        mnemonics=f"{IBERIAN_MNEMONICS}, ʝ J, s z, s̺ s, ts tz, ts̺ ts",
        noun="katuak",
        # The j of Gipuzkoa.
        accents=({"ʝ": "x"},),
        greeting="Kaixo! Idatzi nahi duzuna, eta nik esango dut.",
    ),
    is_scored=True,
    calibration_lines=(
        "Trena zazpi eta erdietan ateratzen da.",
        "Karpeta urdina apalean utzi du.",
        "Programa osoa aldatuko dute.",
        "Gaur goizean zure anaia ikusi dut azokan.",
        "Ostegunean jakingo dugu emaitza.",
        "Horixe bera esan zidan.",
    ),
)
