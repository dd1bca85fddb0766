import pytest

from visemes.text.reading import read
from visemes.text.tokens import token_of

USUAL = {
    "en": {
        "1,234 and -7": "one thousand two hundred thirty four and minus seven",
        "3.14 or .5": "three point one four or point five",
        "$1, $5.50 or £0.99": "one dollar five dollars and fifty cents or ninety nine pence",
        "$5 million and €2.5bn": "five million dollars and two point five billion euros",
        "in 1984, 2005 and the 1990s": "in nineteen eighty four two thousand five and the nineteen nineties",
        "March 3, 2024": "march third twenty twenty four",
        "12/25/1999": "december twenty fifth nineteen ninety nine",
        "25/12/1999": "december twenty fifth nineteen ninety nine",
        "2024-01-15": "january fifteenth twenty twenty four",
        "3:05 pm, 10:00am, 9:00": "three oh five p. m. ten a. m. nine o'clock",
        "21st 102nd": "twenty first one hundred second",
        "1 km, 5kg, 20°C, 50%": "one kilometer five kilograms twenty degrees celsius fifty percent",
        "1½ and 3/4": "one and a half and three quarters",
        "pages 10–20": "pages ten to twenty",
        "007 555-0199": "zero zero seven five five five zero one nine nine",
        "10 000": "ten thousand",
        "Dr. Lee of St. Louis, Main St.": "doctor lee of saint louis main street",
        "No. 5, no. Not #1": "number five no not number one",
        "Henry VIII in World War II": "henry the eighth in world war two",
        "the part I like": "the part i like",
        "me@example.com": "me at example dot com",
        "R&D in the U.S.A.": "r. and d. in the u. s. a.",
        "The US and the WHO told us who won": "the u. s. and the w. h. o. told us who won",
        "US-led talks, the UN, two CEOs": "u. s. led talks the u. n. two c. e. o.'s",
        "It's US or them. WHO did IT?": "it's us or them who did it",
        "THE US TOLD US": "the u. s. told us",
        "Call 911 from room 101, not 911 times": "call nine one one from room one oh one not nine hundred eleven times",
        "(555) 123-4567": "five five five one two three four five six seven",
        "x > 2, a >= b": "x. greater than two a. greater than or equal to b.",
        "5 - 3 = 2 in ~5 mins": "five minus three equals two in about five minutes",
        "10k users, 1.5M views, 100m up": "ten thousand users one point five million views one hundred meters up",
        "$5-10 million, $2T, $15/hr": "five to ten million dollars two trillion dollars fifteen dollars per hour",
        "Henry V at Super Bowl LVIII": "henry the fifth at super bowl fifty eight",
        "Noooo! Sooo goood, pleeease heyy": "no so good please hey",
        "**bold** _and_ well-known": "bold and well known",
    },
    "es": {
        "21 años y 21 personas": "veintiún años y veintiuna personas",
        "200 casas, 1 día": "doscientas casas un día",
        "1.234 y 3,05": "mil doscientos treinta y cuatro y tres coma cero cinco",
        "5,50€": "cinco euros con cincuenta céntimos",
        "2.000.000€ o 1 €": "dos millones de euros o un euro",
        "12/10/1492": "doce de octubre de mil cuatrocientos noventa y dos",
        "1:15": "una y cuarto",
        "1º, 2.ª, 3er": "primero segunda tercer",
        "25 % a 20ºC": "veinticinco por ciento a veinte grados",
        "Sra. Ruiz, EE. UU., nº 5": "señora ruiz estados unidos número cinco",
        "lo vi con Felipe VI en el siglo XXI": "lo vi con felipe sexto en el siglo veintiuno",
        "la A-231a, la 1a vez, 231ª": "la a. doscientos treinta y uno a. la primera vez ducentésima trigésima primera",
        "3,5 M€, 1 M€ y 2 mill.": "tres coma cinco millones de euros un millón de euros y dos millones",
        "UGT y la ONU en la II Cumbre": "u. g. t. y la onu en la segunda cumbre",
        "Síííí, holaaa, corrre, lee": "sí hola corre lee",
        "10 000 personas": "diez mil personas",
    },
    "eu": {
        "0 21 75 101 1200": "zero hogeita bat hirurogeita hamabost ehun eta bat mila eta berrehun",
        "2.500.000": "bi milioi eta bostehun mila",
        "1990ean": "mila bederatziehun eta laurogeita hamarrean",
        "5. maila, XX. mendea": "bosgarren maila hogeigarren mendea",
        "%25 edo 25%": "ehuneko hogeita bost edo ehuneko hogeita bost",
        "1€, 5€ko": "euro bat bost euroko",
        "10:30": "hamar eta erdiak",
        "2024/03/11": "bi mila eta hogeita lauko martxoaren hamaika",
        "Karlos V.a, Felipe VI.ak, Joan Paulo II.aren": "karlos bosgarrena felipe seigarrenak joan paulo bigarrenaren",
        "I. Mundu Gerra, I. Agirre, 2.ean": "lehen mundu gerra i. agirre bigarrenean",
        "1 M€, 20 km-ra, EAJk": "milioi bat euro hogei kilometrora e a jotak",
        "3,5 km etab.": "hiru koma bost kilometro eta abar",
    },
}


def readings(text, lang):
    return [[" ".join(one.split()) for one in each] for each in read([token_of(token) for token in text.split()], lang)]


@pytest.mark.parametrize(("lang", "text"), [(lang, text) for lang, cases in USUAL.items() for text in cases])
def test_usual_reading(lang, text):
    assert " ".join(each[0] for each in readings(text, lang)) == USUAL[lang][text]


@pytest.mark.parametrize(
    ("lang", "token", "variant"),
    [
        ("en", "2005", "twenty oh five"),
        ("en", "2024", "two thousand and twenty four"),
        ("en", "101", "a hundred and one"),
        ("en", "1500", "fifteen hundred"),
        ("en", "$5.50", "five fifty"),
        ("en", "03/04/2020", "the third of april twenty twenty"),
        ("es", "15:30", "tres y media"),
        ("eu", "3:00", "hiru"),
    ],
)
def test_likely_variants(lang, token, variant):
    assert variant in readings(token, lang)[0]
