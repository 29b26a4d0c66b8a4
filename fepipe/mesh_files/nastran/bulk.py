"""The cards of a deck, sorted by kind. Nodes and shells, which are many, go into arrays."""

import math
from array import array
from collections import defaultdict

from fepipe.mesh_files.draft import NOT_READ, Remarks
from fepipe.mesh_files.nastran.cards import Card
from fepipe.mesh_files.numbering import check_count, to_whole
from fepipe.mesh_files.sources import Sources

# For each shell: its corners, its nodes, and the fields of ZOFFS, TFLAG and the first thickness.
_SHELLS = {
    "CQUAD4": (4, 4, 7, 9, 10),
    "CQUADR": (4, 4, 7, 9, 10),
    "CTRIA3": (3, 3, 6, 9, 10),
    "CTRIAR": (3, 3, 6, 9, 10),
    "CQUAD8": (4, 8, 15, 16, 10),
    "CTRIA6": (3, 6, 9, 13, 10),
}


def _each(names: str, value: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), value)


# Cards that others refer to by number. One that cannot be read is refused where it is used.
_TABLES = (
    _each("CORD2R CORD2C CORD2S CORD1R CORD1C CORD1S", "coordinate system")
    | _each("PSHELL PBAR PBARL PBEAM PBEAML PROD PCOMP PCOMPG PSOLID PSHEAR", "property")
    | _each("PBUSH PELAS PGAP PTUBE PBEND PBCOMP PBRSECT PBMSECT PWELD PLPLANE", "property")
    | _each("MAT1 MAT2 MAT3 MAT8 MAT9 MAT11", "material")
)
_LISTS = (
    _each("CBAR CBEAM CROD CONROD", "beams")
    | _each("RBE2 RBAR", "links")
    | _each("SPC SPC1 SPCADD", "supports")
    | _each("SET1 SET3 SET", "sets")
    | {name: name for name in ("RBE3", "GRDSET", "BAROR", "BEAMOR")}
)
_IGNORED = (
    # Loads
    _each("FORCE FORCE1 FORCE2 MOMENT MOMENT1 MOMENT2 PLOAD PLOAD1 PLOAD2 PLOAD4 GRAV", "")
    | _each("ACCEL ACCEL1 RFORCE LOAD LOADADD LSEQ SPCD SLOAD DEFORM DAREA DELAY DPHASE", "")
    | _each("TEMP TEMPD TEMPP1 TEMPRB DLOAD RLOAD1 RLOAD2 TLOAD1 TLOAD2 TIC RANDPS", "")
    # Masses, damping, and lines that are only drawn
    | _each("CONM1 CONM2 CMASS1 CMASS2 CMASS3 CMASS4 PMASS NSM NSM1 NSML NSML1 NSMADD", "")
    | _each("MFLUID ELIST CDAMP1 CDAMP2 PDAMP CVISC PVISC PLOTEL SPOINT", "")
    # The solution and its output
    | _each("PARAM MDLPRM EIGR EIGRL EIGB EIGC NLPARM NLPCI NLSTEP NLMOPTS NLCNTL NXSTRAT", "")
    | _each("TSTEP TSTEP1 TSTEPNL FREQ FREQ1 FREQ2 FREQ3 FREQ4 FREQ5 SUPORT SUPORT1 ASET", "")
    | _each("ASET1 OMIT OMIT1 QSET QSET1 USET USET1 SEQGP SNORM ECHOON ECHOOFF GROUP", "")
    | _each("DESVAR DCONSTR DCONADD DRESP1 DRESP2 DOPTPRM DSCREEN DLINK DVPREL1", "")
    | _each("DTI DTABLE DEQATN MONPNT1 MONPNT2 MONPNT3 SWLDPRM BCPARA BCTPARM", "")
    # Yield and temperature. The case gives the steel.
    | _each("MATS1 MATEP MATT1 MAT4 MAT5 MATT4 TABLES1 TABLEST TABDMP1 TABRND1", "")
    | _each("TABLED1 TABLED2 TABLED3 TABLED4 TABLEM1 TABLEM2 TABLEM3 TABLEM4", "")
)


class Bulk:
    def __init__(self, sources: Sources, remarks: Remarks) -> None:
        self.sources, self.remarks = sources, remarks
        self.grids = array("q")  # number, place, CP, CD and PS; -1 for a blank field
        self.points = array("d")
        self.shells = array("q")  # number, place, property, four corners and four middles
        self.shell_offsets = array("d")
        # By row: whether they are factors, and the thicknesses at the corners, NaN where blank
        self.corner_thicknesses: dict[int, tuple[bool, list[float]]] = {}
        self.tables: dict[str, dict[int, Card]] = defaultdict(dict)
        self.lists: dict[str, list[Card]] = defaultdict(list)

    def add(self, card: Card) -> None:
        name = card.name
        if name == "GRID":
            self._add_grid(card)
        elif name in _SHELLS:
            self._add_shell(card)
        elif name in _LISTS:
            self.lists[_LISTS[name]].append(card)
        elif name.startswith("CORD1") and card.text(4):  # it defines two systems
            for fields in (card.fields[:4], card.fields[4:8]):
                self.add(Card(name, fields, card.place, []))
        elif name in _TABLES:
            earlier = self.tables[_TABLES[name]].setdefault(card.whole(0), card)
            if (earlier.name, earlier.fields) != (name, card.fields):
                where = self.sources.where(earlier.place)
                raise ValueError(f"this number is already used at {where}.")
        elif name in _IGNORED:
            self.remarks.ignored[name] += 1
        elif name.startswith("BEGIN"):
            raise ValueError("superelements cannot be read. Export the model as one mesh.")
        elif name.isascii() and name.isalnum():
            raise ValueError(NOT_READ)
        else:
            raise ValueError(
                "this is not a card of Nastran bulk data. Its fields must be 8 or 16 columns "
                "wide, or have commas between them, and its numbers must have decimal points."
            )
        check_count(len(self.points) // 3, len(self.shell_offsets) + len(self.lists["beams"]))

    def card(self, table: str, number: int) -> Card:
        if number not in self.tables[table]:
            raise ValueError(f"{table} {number} is not defined.")
        return self.tables[table][number]

    def _add_grid(self, card: Card) -> None:
        whole, real = card.whole, card.real
        self.grids.extend((whole(0), card.place, whole(1, -1), whole(5, -1), whole(6, -1)))
        self.points.extend((real(2, 0.0), real(3, 0.0), real(4, 0.0)))

    def _add_shell(self, card: Card) -> None:
        corners, count, offset, flag, first = _SHELLS[card.name]
        nodes = [to_whole(text) if text else 0 for text in card.fields[2 : 2 + count]]
        nodes += [0] * (2 * corners - len(nodes))
        if corners == 3:
            nodes = [*nodes[:3], nodes[2], *nodes[3:5], 0, nodes[5]]
        if any(card.fields[first : first + corners]):
            given = [card.real(first + corner, math.nan) for corner in range(corners)]
            self.corner_thicknesses[len(self.shell_offsets)] = card.whole(flag, 0) == 1, given
        number = card.whole(0)
        self.shells.extend((number, card.place, card.whole(1, number), *nodes))
        self.shell_offsets.append(card.real(offset, 0.0))
