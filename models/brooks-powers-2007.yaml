# The timing of compensation against bycatch, by Brooks and Powers (2007).
# Run it with: otolith juveniles example:brooks-powers-2007
formatVersion: 1
name: Brooks and Powers (2007)
description: >-
  The first 18 months of a fish like red snapper, with shrimp bycatch in the middle two of four stages.
  Compensation acts before the bycatch, throughout, or after it.

eggsPerRecruit: 30

# Table 1. Durations are in years, and rates are yearly.
stages:
  - { name: summer, duration: 0.25, naturalMortality: 1 }
  - { name: autumn, duration: 0.25, naturalMortality: 1, fishingMortality: 0.6 }
  - { name: trawl grounds, duration: 0.75, naturalMortality: 0.6, fishingMortality: 1 }
  - { name: settled, duration: 0.25, naturalMortality: 0.6 }

cases:
  # The coefficients as printed, to three digits.
  Beverton-Holt early: { bevertonHolt: [0.441, 0, 0, 0] }
  Beverton-Holt throughout: { bevertonHolt: [0.115, 0.115, 0.115, 0.115], relativeTo: Beverton-Holt early }
  Beverton-Holt late: { bevertonHolt: [0, 0, 0, 1.087], relativeTo: Beverton-Holt early }
  Ricker early: { ricker: [0.1, 0, 0, 0] }
  Ricker late: { ricker: [0, 0, 0, 0.259], relativeTo: Ricker early }

  # Early, throughout and late again, each calibrated exactly to the unfished curve of the early case.
  # Ricker throughout is one long stage that counts the eggs, so it equals Ricker early.
  Beverton-Holt calibrated: { bevertonHolt: [0.441, 0, 0, 0], calibrate: {} }
  Ricker calibrated: { ricker: [0.1, 0, 0, 0], calibrate: {} }
