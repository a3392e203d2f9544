import pytest

FRAMES = [
    "Yeah, we spoke to {} about the plan.",
    "Okay. I'm sure that {} will come on Monday.",
    "So the letter from {} was late.",
    "Alright, what did {} say to them?",
]


@pytest.fixture
def archive(write, tmp_path):
    """Writes each spelling so many times, spread over three recordings."""

    def archive(counts, case=str):
        lines = [FRAMES[n % len(FRAMES)].format(name) for name, count in counts.items() for n in range(count)]
        for number in range(3):
            write(f"archive/{number}.txt", case("\n".join(lines[number::3])))
        return tmp_path / "archive"

    return archive


def spellings(names):
    return {name.name: {one.text: one.count for one in name.spellings} for name in names}
