"""A compressed file gives its whole text or an error, and never a part of the text."""

import bz2
import gzip
import lzma
import tarfile
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sinhala_g2p import G2PError
from sinhala_g2p.files import compression, streams
from sinhala_g2p.files.compression import COMPRESSION_FORMATS, DamagedFileError

PARTS = [f"මම පොත් {count}ක් ගත්තා\n".encode() * count for count in (3, 40, 1)]
WHOLE = b"".join(PARTS)
SUFFIXES = [compression_format.suffix for compression_format in COMPRESSION_FORMATS]


def import_zstd():
    return pytest.importorskip(compression.find_by_suffix(".zst").module_name)


def compress(suffix, data):
    """Compress data as the format's own tool does, with a checksum."""
    if suffix == ".zst":
        zstd = import_zstd()
        return zstd.compress(data, options={zstd.CompressionParameter.checksum_flag: 1})
    if suffix == ".gz":
        return gzip.compress(data, mtime=0)
    return {".bz2": bz2, ".xz": lzma}[suffix].compress(data)


def read(path):
    with path.open("rb") as file:
        return b"".join(streams.read_chunks(file.fileno(), str(path), 1, lambda size: None))


def assert_whole_or_refused(path, text):
    """Check that a file gives this text, unless it is refused."""
    try:
        found = read(path)
    except (DamagedFileError, G2PError):  # Damage can make it seem to be of another type.
        return
    assert found == text


@pytest.mark.parametrize("suffix", SUFFIXES)
@given(st.integers(6, 300))
@settings(max_examples=20)
def test_joined_streams_are_read_whole_in_chunks_of_any_size(write, suffix, size):
    parts = [PARTS[0], b"", *PARTS[1:]]
    path = write("in", b"".join(compress(suffix, part) for part in parts))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(streams, "CHUNK_SIZE", size)
        assert read(path) == WHOLE


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_file_that_is_cut_inside_a_stream_is_an_error(write, suffix):
    compressed = [compress(suffix, part) for part in PARTS]
    # A file that is cut between two streams is valid, and nothing can show that it had more.
    valid_cuts = dict(zip(accumulate(map(len, compressed)), accumulate(PARTS), strict=True))
    for size in range(max(valid_cuts) + 1):
        path = write(f"in{suffix}", b"".join(compressed)[:size])
        if size in valid_cuts:
            assert read(path) == valid_cuts[size]
        else:
            with pytest.raises(DamagedFileError):
                read(path)


@pytest.mark.parametrize("suffix", SUFFIXES)
@given(st.data(), st.binary(max_size=8), st.integers(0, 8))
@settings(max_examples=500)
def test_damage_anywhere_gives_the_whole_text_or_an_error(write, suffix, data, added, removed):
    compressed = b"".join(compress(suffix, part) for part in PARTS)
    position = data.draw(st.integers(0, len(compressed)))
    damaged = compressed[:position] + added + compressed[position + removed :]
    assert_whole_or_refused(write(f"in{suffix}", damaged), WHOLE)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_stream_that_has_become_zeros_is_an_error(write, suffix):
    path = write("in", compress(suffix, PARTS[0]) + bytes(41) + compress(suffix, PARTS[2]))
    with pytest.raises(DamagedFileError, match="damaged"):
        read(path)


def test_xz_may_have_padding_after_each_stream(write):
    assert read(write("in", b"".join(compress(".xz", part) + bytes(8) for part in PARTS))) == WHOLE


def test_gzip_may_have_padding_at_its_end(write):
    assert read(write("in", compress(".gz", WHOLE) + bytes(7))) == WHOLE


@pytest.mark.parametrize("first_byte", range(0x50, 0x60))
def test_a_skippable_zstd_frame_is_skipped(write, first_byte):
    frame = bytes([first_byte]) + b"*M\x18\3\0\0\0abc"
    assert read(write("in", frame + compress(".zst", WHOLE) + frame)) == WHOLE


def test_the_largest_zstd_window_is_accepted(write):
    zstd = import_zstd()
    compressor = zstd.ZstdCompressor()
    # A frame that does not state its size states a window, as an exponent less 10 in its 6th byte.
    compressed = bytearray(compressor.compress(WHOLE) + compressor.flush())
    compressed[5] = (31 - 10) << 3
    with pytest.raises(zstd.ZstdError, match="too much memory"):
        zstd.decompress(compressed)
    assert read(write("in", bytes(compressed))) == WHOLE


def test_a_file_that_was_compressed_twice_is_read(write):
    assert read(write("in.xz", compress(".gz", compress(".xz", WHOLE)))) == WHOLE


def test_plain_text_with_the_name_of_a_compressed_file_is_read(write):
    assert read(write("decompressed.gz", WHOLE)) == WHOLE


@pytest.mark.parametrize("mode", ["w", "w:gz", "w:xz"])
@pytest.mark.parametrize("format", [tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_a_tar_archive_is_refused_as_one(tmp_path, write, mode, format):
    with tarfile.open(tmp_path / "in", mode, format=format) as tar:
        tar.add(write("පොත.txt", WHOLE), "පොත.txt")
    with pytest.raises(G2PError, match="a tar archive"):
        read(tmp_path / "in")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_flipped_bit_in_our_own_output_never_changes_the_text(cli, tmp_path, write, suffix):
    if suffix == ".zst":
        import_zstd()
    text = b"abcdefghijklmnop\n"
    output = tmp_path / f"out{suffix}"
    cli("normalize", "-o", output, text=text)
    assert read(output) == text
    for position in range(output.stat().st_size):
        damaged = bytearray(output.read_bytes())
        damaged[position] ^= 1
        assert_whole_or_refused(write(f"in{suffix}", bytes(damaged)), text)
