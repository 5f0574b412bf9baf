"""Holds `validate --format bcf` against the BCF 2.1 schemas and another reader.

IFCREF names the binary. BCF_SCHEMAS names a folder with buildingSMART's schemas; without it, that test is skipped.
"""

import os
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

import xmlschema
from bcf.bcfxml import load

TESTDATA = Path(__file__).resolve().parents[2] / "testdata"
SCHEMAS = os.environ.get("BCF_SCHEMAS")
MARKUP = "<b>&amp;]]>"
HOSTILE = f"""ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
#1=IFCDOOR('0000000000000000000001',$,'{MARKUP}\\X\\01\\X2\\FFFF\\X0\\',$,$,$,$,$,$,$,$,$,$);
#2=IFCDOOR('"/><x',$,$,$,$,$,$,$,$,$,$,$,$);
ENDSEC;END-ISO-10303-21;"""


class Bcf(unittest.TestCase):
    def setUp(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(TESTDATA / "pavilion", folder / "pavilion")
        (folder / "a&b.ifc").write_text(HOSTILE)
        self.path = folder / "out.bcf"
        options = ["--bsi", "--ids", str(TESTDATA / "pavilion.ids"), "--format", "bcf", "-o", "out.bcf"]
        command = [os.environ["IFCREF"], "validate", *options, "pavilion", "a&b.ifc", "absent.ifc"]
        self.assertEqual(subprocess.run(command, cwd=folder, capture_output=True, check=False).returncode, 2)

    def test_another_program_reads_topics_and_selections(self) -> None:
        # The reader closes the archive when it is dropped.
        reader = load(self.path)
        topics = {it.topic.title: it for it in reader.topics.values()}
        self.assertIn("absent.ifc could not be checked", topics)
        doors = topics["Doors have a fire rating: 2 findings in a&b.ifc"]
        self.assertIn(MARKUP, doors.topic.description)
        selections = [view.get_selected_guids() for view in doors.viewpoints.values()]
        self.assertEqual(selections, [["0000000000000000000001"]])

    def test_another_program_reads_changes(self) -> None:
        folder = self.path.parent
        old = folder / "pavilion/pavilion.ifc"
        (folder / "new.ifc").write_bytes(old.read_bytes().replace(b"EI 30", b"<EI 60>"))
        subprocess.run([os.environ["IFCREF"], "diff", old, "new.ifc", "-o", "changes.bcf"], cwd=folder, check=False)
        reader = load(folder / "changes.bcf")
        [door] = reader.topics.values()
        self.assertEqual(door.topic.title, "1 object changed in Ground floor of new.ifc")
        self.assertIn("<EI 60>", door.topic.description)
        self.assertEqual([it.get_selected_guids() for it in door.viewpoints.values()], [["1qeaToa6Wu62evTj0YZcwq"]])

    @unittest.skipUnless(SCHEMAS, "BCF_SCHEMAS is not set")
    def test_each_member_is_valid(self) -> None:
        names = {".version": "version.xsd", ".bcf": "markup.xsd", ".bcfv": "visinfo.xsd"}
        schemas = {ending: xmlschema.XMLSchema(f"{SCHEMAS}/{name}") for ending, name in names.items()}
        with zipfile.ZipFile(self.path) as archive:
            files = [it.filename for it in archive.infolist() if not it.is_dir()]
            self.assertEqual({Path(name).suffix for name in files}, set(schemas))
            for name in files:
                schemas[Path(name).suffix].validate(archive.read(name).decode())


if __name__ == "__main__":
    unittest.main()
