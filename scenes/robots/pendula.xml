<!-- Two pendula that share nothing but their frame. Each has a servo too weak to hold it out. -->
<mujoco model="pendula">
  <default>
    <joint axis="0 1 0" damping="0.05"/>
    <geom contype="0" conaffinity="0"/>
    <position kp="2" kv="0.2" forcerange="-0.5 0.5"/>
  </default>

  <worldbody>
    <geom name="beam" type="capsule" fromto="0 -0.4 1  0 0.4 1" size="0.015"/>
    <geom name="left_post" type="capsule" fromto="0 0.4 0  0 0.4 1" size="0.015"/>
    <geom name="right_post" type="capsule" fromto="0 -0.4 0  0 -0.4 1" size="0.015"/>

    <!-- A solid bob of 0.2 kg on a weightless rod of 0.5 m. -->
    <body name="left" pos="0 0.18 1">
      <joint name="left"/>
      <inertial pos="0 0 -0.5" mass="0.2" diaginertia="0.000128 0.000128 0.000128"/>
      <geom type="capsule" fromto="0 0 0  0 0 -0.5" size="0.006"/>
      <geom type="sphere" pos="0 0 -0.5" size="0.04"/>
    </body>
    <body name="right" pos="0 -0.18 1">
      <joint name="right"/>
      <inertial pos="0 0 -0.5" mass="0.2" diaginertia="0.000128 0.000128 0.000128"/>
      <geom type="capsule" fromto="0 0 0  0 0 -0.5" size="0.006"/>
      <geom type="sphere" pos="0 0 -0.5" size="0.04"/>
    </body>
  </worldbody>

  <actuator>
    <position joint="left"/>
    <position joint="right"/>
  </actuator>
</mujoco>
