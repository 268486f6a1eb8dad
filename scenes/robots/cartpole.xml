<!-- A cart on a rail, with a pole on a free hinge. At an angle of 0 the pole is upright. -->
<mujoco model="cartpole">
  <default>
    <geom contype="0" conaffinity="0"/>
  </default>
  <worldbody>
    <geom type="box" pos="0 0.12 1.2" size="2.6 0.01 0.01"/>
    <body name="cart" pos="0 0 1.2">
      <joint name="cart" type="slide" axis="1 0 0" range="-2.4 2.4" damping="0.05"/>
      <geom type="box" size="0.2 0.1 0.06" mass="1"/>
      <body name="pole" pos="0 -0.14 0">
        <joint name="pole" axis="0 1 0" damping="0.001"/>
        <geom type="capsule" fromto="0 0 0 0 0 1" size="0.025" mass="0.1" rgba="0.9 0.5 0.1 1"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="cart" ctrlrange="-10 10"/>
  </actuator>
</mujoco>
