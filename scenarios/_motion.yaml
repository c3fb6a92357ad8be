# While the module moves, the stream rules hold every message that is on against the others, so a case should switch
# on all that it can. `told_in` is held against the rig, and its speed has `per_metre` units to a metre a second.
sequences:
  four-quadrants:
    parameters: [told_in, per_metre]
    steps:
      - { use: drive, with: { metres: 8, heading: 30, told_in: "{told_in}", per_metre: "{per_metre}" } }
      - { use: drive, with: { metres: 14, heading: 125, told_in: "{told_in}", per_metre: "{per_metre}" } }
      - { use: drive, with: { metres: 10, heading: 200, told_in: "{told_in}", per_metre: "{per_metre}" } }
      - { use: drive, with: { metres: 18, heading: 290, told_in: "{told_in}", per_metre: "{per_metre}" } }
  # The rules rest after a stimulus, and then need some epochs to call a difference a fault.
  drive:
    parameters: [metres, heading, told_in, per_metre]
    steps:
      - stimulus: move {metres} {heading}
      - wait_for:
          message: "{told_in}"
          fields: &moving
            speed: { near: "{metres * per_metre}", tolerance: "{0.7 * per_metre}" }
            course: { near: "{heading}", tolerance: 5 }
        consecutive: 2
        within: 30s
      - observe: 5s
        expect:
          message: "{told_in}"
          fields: *moving
          save: { from_lat: first(latitude), to_lat: latitude, from_lon: first(longitude), to_lon: longitude, fixes: count }
      # Metres a second, with a whole number of fixes in each. The longitude may wrap at 180 degrees.
      - set: { driven_for: "{(fixes - 1) / max(round(fixes / 5), 1)}" }
      - set:
          north: "{(to_lat - from_lat) * 111195 / driven_for}"
          turn: "{to_lon - from_lon - 360 * floor((to_lon - from_lon) / 360 + 0.5)}"
      - set: { east: "{turn * cos(to_lat * PI / 180) * 111195 / driven_for}" }
      - { assert: "{north}", is: { near: "{metres * cos(heading * PI / 180)}", tolerance: 2.5 } }
      - { assert: "{east}", is: { near: "{metres * cos((90 - heading) * PI / 180)}", tolerance: 2.5 } }
  four-quadrants-in-rmc:
    - { use: four-quadrants, with: { told_in: RMC, per_metre: 1.9438 } }
