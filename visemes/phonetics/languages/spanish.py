"""Spanish, with the phones of Castilian."""

from .language import COMMON_PHONES, FIVE_VOWELS, IBERIAN_LOANS, IBERIAN_MNEMONICS, Language, TextSupport

SPANISH = Language(
    code="es",
    name="Spanish",
    native_name="Español",
    # b, d and g are written as phonemes, also where they soften to [β ð ɣ].
    phones=frozenset(f"{COMMON_PHONES} θ x ʝ ɲ ʎ r ɾ a e o".split()),
    substitutions=f"{FIVE_VOWELS}, {IBERIAN_LOANS}, ʃ tʃ, ts t s, ts̻ t s, ts̺ t s, s̺ s, c t j",
    text=TextSupport(
        espeak_voice="es",
        piper_voice="es_ES-davefx-medium",
        mnemonics=f"{IBERIAN_MNEMONICS}, ʝ J^",
        noun="casas",
        # Yeísmo, and then also seseo.
        accents=({"ʎ": "ʝ"}, {"ʎ": "ʝ", "θ": "s"}),
        greeting="¡Hola! Escribe lo que quieras, y mis labios lo dirán.",
    ),
    is_scored=True,
    calibration_lines=(
        "El tren sale a las siete y media.",
        "Ha dejado la carpeta azul en la estantería.",
        "Van a cambiar todo el programa.",
        "Esta mañana he visto a tu hermano en el mercado.",
        "Sabremos el resultado el jueves.",
        "Eso es justo lo que me dijo.",
    ),
)
