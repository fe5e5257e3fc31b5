"""The public sets of real recordings that the manual's figures come from, and how each is fetched and prepared."""

from . import bliss, forces, gaitpdb, hipexo, hugadb

SETS = {one.name: one for one in (hipexo.SET, hugadb.SET, gaitpdb.SET, bliss.SET, forces.SET)}
