<!-- A branching tree in which no axis, anchor or inertia lines up with another. -->
<mujoco>
  <compiler angle="radian"/>
  <default>
    <geom conaffinity="0"/>
    <position kp="8" kv="0.5"/>
  </default>
  <worldbody>
    <body pos="0 0 1" euler="0.2 -0.3 0.4">
      <freejoint/>
      <geom type="box" size="0.15 0.08 0.05" pos="0.02 0 0.01"/>
      <body pos="0.15 0.05 0" euler="0.5 0.1 -0.2">
        <joint name="a" axis="1 2 3" pos="0.01 0 0.02"/>
        <geom type="capsule" fromto="0 0 0 0.15 0.05 -0.05" size="0.05"/>
        <body pos="0.15 0.05 -0.05">
          <joint name="b" axis="-2 1 0.5" damping="0.05"/>
          <geom type="box" size="0.08 0.04 0.06" pos="0.05 0.03 0" euler="0.3 0.6 0.9"/>
          <site name="tip" pos="0.15 0.05 0"/>
        </body>
      </body>
      <body pos="-0.15 0 0.03">
        <joint name="c" axis="0.3 -1 1"/>
        <geom type="cylinder" fromto="0 0 0 -0.15 0.05 0.1" size="0.05"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <position joint="c"/>
    <position joint="a"/>
    <position joint="b"/>
  </actuator>
</mujoco>
