"""Line lists that need no database: the fundamentals of CO and HCl, with their hot bands."""

from gasref.errors import InputError
from gasref.locations import STANDARDS
from gasref.messages import Listed, Message
from gasref.spectroscopy.diatomic import Fitted, Published, line_list
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import molecule_name, molecule_number
from gasref.standards.files import read_toml

BUILT_IN_GASES = ("CO", "HCl")
CONSTANTS = STANDARDS / "diatomics"


def built_in_lines(gas: str) -> LineList:
    """Compute the line list of CO or HCl from molecular constants, for use up to about 524 K.

    Intensities, widths and shifts follow laws that were fitted to HITRAN. They serve examples and
    checks; certification needs a database list.

    Args:
        gas: "CO" or "HCl".

    Returns:
        The lines of the fundamental band and its hot bands.
    """
    molecule = molecule_number(gas)
    name = molecule_name(molecule)
    if name not in BUILT_IN_GASES:
        raise InputError(
            Message("cross_section.not_built_in", known=Listed(BUILT_IN_GASES, "and"), gas=name)
        )
    published = read_toml(CONSTANTS / f"{name}.toml", Published)
    return line_list(molecule, published, read_toml(CONSTANTS / f"{name}-fitted.toml", Fitted))
