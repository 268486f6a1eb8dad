<!-- A free body that is heavier on one side, with a boom on two hinges and a slide in the boom. -->
<mujoco>
  <compiler angle="radian"/>
  <default><geom contype="0" conaffinity="0"/></default>
  <worldbody>
    <body pos="0 0 1">
      <freejoint/>
      <geom type="box" size="0.1 0.08 0.05" pos="0.1 0.05 -0.04" mass="3"/>
      <body pos="0.1 0 0.1" euler="0.2 0 0.3">
        <joint name="pan" axis="0 0 1" armature="0.02" damping="0.1"/>
        <joint name="tilt" axis="0 1 0" pos="0.03 0 0" stiffness="2" springref="0.3" damping="0.1"/>
        <geom type="capsule" fromto="0 0 0 0.3 0 0" size="0.02" mass="0.3"/>
        <body pos="0.3 0 0">
          <joint name="reach" type="slide" axis="1 0.2 0" armature="0.1" stiffness="10" damping="1"/>
          <geom size="0.03" mass="0.4"/>
          <site name="tip"/>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="pan" ctrlrange="-0.5 0.5"/>
    <motor joint="tilt"/>
    <position joint="reach" kp="20" kv="1"/>
  </actuator>
</mujoco>
