# The motion units of each activity, in order. Train with an edited copy:
#   kinestream train DATA --recipe motion-units --set scorer.dictionary=FILE --out MODEL
#
# A unit's name (MU-DNA) is category[-phase][-directions].
#   phase:      I initial, M middle, T terminal, and/or St stance, Sw swing, Sh shift, To takeoff, La landing
#   directions: F or B, then U or D, then L or R; none for a unit that stays in place
# Units of one name share one mixture. "cyclic" lets the first unit follow the last.
# "also" lists other labels of the activity; case, spaces, hyphens and underscores do not matter.
version: 1
activities:
  standing:
    units: [stand]
    also: [stand]
  sitting:
    units: [sit]
    also: [sit]
  lying:
    units: [lie]
    also: [lie, laying]
  sitting_in_car:
    units: [drive-F]

  walking:
    units: [walk-ISt-F, walk-MSt-F, walk-TSt-F, walk-ISw-F, walk-TSw-F]
    cyclic: true
    also: [walk, level_walking, level_ground_walking]
  stair_ascent:
    units: [walk-ISt-F, walk-MSt-F, walk-TSt-FU, walk-ISw-FU, walk-TSw-FU]
    cyclic: true
    also: [walking_upstairs, going_up, upstairs]
  stair_descent:
    units: [walk-ISt-F, walk-MSt-F, walk-TSt-FD, walk-ISw-FD, walk-TSw-FD]
    cyclic: true
    also: [walking_downstairs, going_down, downstairs]
  # On a ramp the standing foot is tilted, so its stance is not that of level walking.
  ramp_ascent:
    units: [ramp-ISt-FU, ramp-MSt-FU, ramp-TSt-FU, ramp-ISw-FU, ramp-TSw-FU]
    cyclic: true
  ramp_descent:
    units: [ramp-ISt-FD, ramp-MSt-FD, ramp-TSt-FD, ramp-ISw-FD, ramp-TSw-FD]
    cyclic: true
  running:
    units: [run-ISt-F, run-MSt-F, run-TSt-F, run-ISw-F, run-TSw-F]
    cyclic: true
    also: [run, jogging]
  bicycling:
    units: [pedal-ISh-FD, pedal-TSh-BD, pedal-ISh-BU, pedal-TSh-FU]
    cyclic: true
    also: [cycling]

  v_cut_left:
    units: [run-ISt-F, run-MSt-F, run-TSt-FL, run-ISw-FL, run-TSw-FL]
  v_cut_right:
    units: [run-ISt-F, run-MSt-F, run-TSt-FR, run-ISw-FR, run-TSw-FR]
  jump:
    units: [jump-ITo-U, jump-TTo-U, jump-Sh-U, jump-ILa-D, jump-TLa-D]
    also: [jumping]

  stand_to_sit:
    units: [sit-ISh-D, sit-TSh-D]
    also: [sitting_down, sit_down]
  sit_to_stand:
    units: [stand-ISh-U, stand-TSh-U]
    also: [standing_up, stand_up]
  sit_to_lie:
    units: [lie-ISh-BD, lie-MSh-BD, lie-TSh-BD]
  stand_to_lie:
    units: [sit-ISh-D, lie-MSh-BD, lie-TSh-BD]
  lie_to_sit:
    units: [rise-ISh-FU, rise-MSh-FU, rise-TSh-FU]
  lie_to_stand:
    units: [rise-ISh-FU, rise-MSh-FU, stand-TSh-U]

  up_by_elevator:
    units: [lift-ISh-U, lift-MSh-U, lift-TSh-U]
  down_by_elevator:
    units: [lift-ISh-D, lift-MSh-D, lift-TSh-D]
