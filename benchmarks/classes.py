"""Pairwise F1 of clustering the pooled names of each dev file."""

import namenorm
from benchmarks.common import parser, print_header, print_row
from namenorm.evaluation.paice import paice
from namenorm.files.glossaries import read_classes


def main():
    data = parser(__doc__).parse_args().data
    print_header(
        "Set", "Edit distance 1", "Soundex", "Default, single link", "Default", "Fitted on its own train file"
    )
    for name in ("ancestry-surname", "wikidata-name"):
        truth = read_classes(data / "classes" / name / "dev.tsv")
        own = namenorm.train(classes=read_classes(data / "classes" / name / "train.tsv"))
        settings = [{"method": "edit-1"}, {"method": "soundex"}, {"linkage": "single"}, {}, {"model": own}]
        found = (
            namenorm.cluster([one for members in truth for one in members], **chosen) for chosen in settings
        )
        print_row(name, *(paice(truth, classes)["f1"] for classes in found))


if __name__ == "__main__":
    main()
