hip: &joint
  upper: !degrees 90
  length: 0.2
knee:
  <<: *joint
  upper: !radians pi / 4
names: [front, hind]
kinds: [1, 1.0, 1e-3, 1.0e-3, "2", yes, ~, !millimeters 5]
