"""Notes that several column formulas share."""

from zoo.formulas.catalogue.shared.notes import our_choice

LOW_DUCTILITY_NOTE = "This is the strength at low ductility. Axial tension is taken as no axial load, which is unsafe."
HALF_STEEL_NOTE = our_choice("half of the steel is in tension.")
SECTION_NOTE = our_choice("the compression zone is h (0.25 + 0.85 N/(b h fc)) deep, and the lever arm is 2 d − h.")
