import bz2
import gzip
import lzma
import tarfile
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sinhala_g2p.corpus.inputs import Source, read_blocks
from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.files import compression as archives
from sinhala_g2p.files import streams

PARTS = [f"මම පොත් {n}ක් ගත්තා\n".encode() * n for n in (3, 40, 1)]
WHOLE = b"".join(PARTS)
KINDS = [archive.suffix for archive in archives.ARCHIVES]


def zstd():
    return pytest.importorskip(archives.ARCHIVES[-1].module)


def pack(suffix, data):
    """As each format's own tool does, with a checksum."""
    if suffix == ".zst":
        return zstd().compress(data, options={zstd().CompressionParameter.checksum_flag: 1})
    if suffix == ".gz":
        return gzip.compress(data, mtime=0)
    return {".bz2": bz2, ".xz": lzma}[suffix].compress(data)


def read(path):
    """The text, or else the fault."""
    blocks = [*filter(None, read_blocks(Source(str(path)), Selection(), 6, lambda size: None))]
    return blocks[-1].fault or b"".join(block.data for block in blocks)


@pytest.mark.parametrize("suffix", KINDS)
@given(st.integers(6, 300))
@settings(max_examples=20)
def test_several_streams(write, suffix, size):
    path = write("in", b"".join(pack(suffix, part) for part in [PARTS[0], b"", *PARTS[1:]]))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(streams, "CHUNK", size)
        assert read(path) == WHOLE


@pytest.mark.parametrize("suffix", KINDS)
def test_an_archive_cut_anywhere_is_an_error(write, suffix):
    packed = [pack(suffix, part) for part in PARTS]
    # Cut between two streams it is a valid archive, and nothing can show that it had more.
    valid = dict(zip(accumulate(map(len, packed)), accumulate(PARTS), strict=True))
    for size in range(max(valid) + 1):
        found = read(write(f"in{suffix}", b"".join(packed)[:size]))
        assert found == valid[size] if size in valid else "archive is" in found


@pytest.mark.parametrize("suffix", KINDS)
@given(st.data(), st.binary(max_size=8), st.integers(0, 8))
@settings(max_examples=500)
def test_damage_anywhere_gives_the_whole_text_or_an_error(write, suffix, data, added, removed):
    packed = b"".join(pack(suffix, part) for part in PARTS)
    at = data.draw(st.integers(0, len(packed)))
    found = read(write(f"in{suffix}", packed[:at] + added + packed[at + removed :]))
    assert found == WHOLE or isinstance(found, str)


@pytest.mark.parametrize("suffix", KINDS)
def test_a_stream_that_has_become_zeros(write, suffix):
    first, last = pack(suffix, PARTS[0]), pack(suffix, PARTS[2])
    assert "damaged" in read(write("in", first + bytes(41) + last))


def test_padding_that_a_format_allows(write):
    assert read(write("in", b"".join(pack(".xz", part) + bytes(8) for part in PARTS))) == WHOLE
    assert read(write("in", pack(".gz", WHOLE) + bytes(7))) == WHOLE


@pytest.mark.parametrize("first", range(0x50, 0x60))
def test_a_skippable_frame(write, first):
    frame = bytes([first]) + b"*M\x18\3\0\0\0abc"
    assert read(write("in", frame + pack(".zst", WHOLE) + frame)) == WHOLE


def test_the_longest_window(write):
    stream = zstd().ZstdCompressor()
    packed = bytearray(stream.compress(WHOLE) + stream.flush())  # With no size, it has a window.
    packed[5] = (31 - 10) << 3
    with pytest.raises(zstd().ZstdError, match="too much memory"):
        zstd().decompress(packed)
    assert read(write("in", bytes(packed))) == WHOLE


def test_layers_and_names(write):
    assert read(write("in.xz", pack(".gz", pack(".xz", WHOLE)))) == WHOLE
    assert read(write("unpacked.gz", WHOLE)) == WHOLE


@pytest.mark.parametrize("mode", ["w", "w:gz", "w:xz"])
@pytest.mark.parametrize("format", [tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_a_tar_is_named(tmp_path, write, mode, format):
    with tarfile.open(tmp_path / "in", mode, format=format) as tar:
        tar.add(write("පොත.txt", WHOLE), "පොත.txt")
    assert "a tar archive" in read(tmp_path / "in")


@pytest.mark.parametrize("suffix", KINDS)
def test_our_own_archives_show_damage(cli, tmp_path, write, suffix):
    pack(suffix, b"")
    cli("normalize", "-o", f"out{suffix}", text="abcdefghijklmnop\n")
    packed = (tmp_path / f"out{suffix}").read_bytes()
    assert read(tmp_path / f"out{suffix}") == b"abcdefghijklmnop\n"
    for at in range(len(packed)):
        found = read(write(f"in{suffix}", packed[:at] + bytes([packed[at] ^ 1]) + packed[at + 1 :]))
        assert found == b"abcdefghijklmnop\n" or isinstance(found, str)
