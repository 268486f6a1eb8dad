<!-- Two links that move in a level plane, with a reach of 0.5 m. -->
<mujoco model="arm">
  <default>
    <geom type="capsule" size="0.02" contype="0" conaffinity="0"/>
    <joint axis="0 0 1"/>
    <position kp="8" kv="0.8" forcerange="-3 3"/>
  </default>
  <worldbody>
    <geom type="cylinder" pos="0 0 0.04" size="0.04 0.04"/>
    <body name="upper_arm" pos="0 0 0.1">
      <joint name="shoulder" range="-170 170"/>
      <geom fromto="0 0 0 0.25 0 0"/>
      <body name="forearm" pos="0.25 0 0">
        <joint name="elbow" range="0 160"/>
        <geom fromto="0 0 0 0.25 0 0"/>
        <site name="tip" pos="0.25 0 0"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <position joint="shoulder"/>
    <position joint="elbow"/>
  </actuator>
</mujoco>
