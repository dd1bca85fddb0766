import subprocess
import sys

import pytest

from visemes.phonetics.languages import LANGUAGES, SCORED_LANGUAGES, TEXT_LANGUAGES
from visemes.phonetics.phones import PHONE_INDEX
from visemes.text import reading


@pytest.mark.parametrize("language", LANGUAGES.values(), ids=LANGUAGES)
def test_its_phones_are_in_the_inventory(language):
    assert "sil" in language.phones <= PHONE_INDEX.keys()


def test_each_language_of_text_has_its_rules_for_numbers():
    assert list(reading.VERBALIZERS) == list(TEXT_LANGUAGES)


@pytest.mark.parametrize("code", SCORED_LANGUAGES)
def test_each_scored_language_has_its_reference_and_lesson(root, code):
    assert code in TEXT_LANGUAGES
    assert all((root / f"assets/pronunciation/{kind}/{code}.json").is_file() for kind in ("fast", "accurate"))
    assert (root / f"assets/lessons/{code}.json").is_file()


def test_the_list_loads_without_the_engine(root):
    program = "import sys, visemes.phonetics.languages; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], cwd=root).returncode == 0
