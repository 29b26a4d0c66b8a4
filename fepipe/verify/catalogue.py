"""Every benchmark, in the order of the verification table."""

from collections.abc import Callable

from fepipe.verify import beams, buckling, large_displacement, linear, plasticity
from fepipe.verify.comparison import Comparison

BENCHMARKS: tuple[Callable[[], list[Comparison]], ...] = (
    linear.patch_tests,
    linear.straight_cantilever,
    linear.twisted_beam,
    linear.scordelis_lo_roof,
    linear.hemisphere,
    linear.z_section,
    linear.clamped_plate,
    large_displacement.cantilever_under_shear,
    large_displacement.cantilever_rolled_up,
    large_displacement.thick_hinged_roof,
    large_displacement.thin_hinged_roof,
    beams.forty_five_degree_bend,
    plasticity.biaxial_path,
    plasticity.tension_and_shear,
    plasticity.circular_plate,
    plasticity.clamped_strip,
    plasticity.web_in_its_plane,
    buckling.plate_buckling,
)
