from avatar.cli.batch.recordings import find_recordings


def test_wildcards_that_the_shell_left_are_expanded(tmp_path):
    (folder := tmp_path / "act [1]").mkdir()
    for name in ("b.wav", "a.wav", "a.txt", "._a.wav"):
        (folder / name).touch()
    found = find_recordings([folder / "*.wav", folder / "*.mp3"], print)
    # A pattern without a match is reported later, as any missing file is.
    assert [recording.path.name for recording in found] == ["a.wav", "b.wav", "*.mp3"]


def test_media_in_a_folder_is_taken_so_that_it_is_read_or_named(tmp_path):
    for name in ("a.ts", "b.m2ts", "c.mpeg", "d.MXF", "e.mts", "texture.png"):
        (tmp_path / name).write_bytes(bytes(range(256)))
    for name in ("code.ts", "code.mts"):
        (tmp_path / name).write_text("export const lines = [];\n")
    found = find_recordings([tmp_path], print)
    assert [recording.path.name for recording in found] == ["a.ts", "b.m2ts", "c.mpeg", "d.MXF", "e.mts"]
