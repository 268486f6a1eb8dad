<!--
  A 15 kg, 1 m hexapod with a stick insect's three hinges in each leg. x is forward, y left, z up.

  Legs are L1 to L3 and R1 to R3, from front to back. The right legs mirror the left ones, so a
  positive angle means the same on both sides:
    ThCx  thorax to coxa             swings the leg forward
    CTr   coxa to trochanter         lifts the leg
    FTi   femur to tibia             swings the foot outward
-->
<mujoco model="hexapod">
  <compiler angle="radian"/>
  <!-- These, and `solref` below, are for MuJoCo's solver. Homeon's engines have their own. -->
  <option timestep="0.005" integrator="implicitfast"/>

  <default>
    <!-- The robot touches the floor but not itself. -->
    <geom contype="1" conaffinity="0" condim="3" friction="1" solref="0.01 1"/>
    <position kp="150" kv="6" forcerange="-20 20"/>
    <default class="coxa">
      <joint range="-0.8 0.8"/>
      <geom type="capsule" size="0.035"/>
    </default>
    <default class="femur">
      <joint range="-1 1"/>
      <geom type="capsule" size="0.025"/>
    </default>
    <default class="tibia">
      <joint range="-1 1"/>
      <geom type="capsule" size="0.02"/>
    </default>
  </default>

  <worldbody>
    <geom type="plane" size="0 0 1" contype="0" conaffinity="1"/>
    <body name="torso" pos="0 0 0.32">
      <freejoint/>
      <inertial pos="0 0 0" mass="6" diaginertia="0.025 0.505 0.52"/>
      <geom type="box" size="0.5 0.1 0.05"/>

      <!-- Each leg segment's moments include 0.01 kg m² beyond those of its shape. -->
      <body name="L1_ThCx" pos="0.4 0.12 0" childclass="coxa">
        <joint name="L1_ThCx" axis="0 0 -1"/>
        <inertial pos="0 0.04 0" mass="0.6" diaginertia="0.0105038 0.0103675 0.0105038"/>
        <geom fromto="0 0 0  0 0.08 0"/>
        <body name="L1_CTr" pos="0 0.08 0" childclass="femur">
          <joint name="L1_CTr" axis="1 0 0"/>
          <inertial pos="0 0.1 0" mass="0.6" diaginertia="0.0120938 0.0101875 0.0120938"/>
          <geom fromto="0 0 0  0 0.2 0"/>
          <body name="L1_FTi" pos="0 0.2 0" childclass="tibia">
            <joint name="L1_FTi" axis="1 0 0"/>
            <inertial pos="0 0 -0.15" mass="0.3" diaginertia="0.01228 0.01228 0.01006"/>
            <geom fromto="0 0 0  0 0 -0.3"/>
            <site name="L1_foot" pos="0 0 -0.3"/>
          </body>
        </body>
      </body>

      <body name="L2_ThCx" pos="0 0.12 0" childclass="coxa">
        <joint name="L2_ThCx" axis="0 0 -1"/>
        <inertial pos="0 0.04 0" mass="0.6" diaginertia="0.0105038 0.0103675 0.0105038"/>
        <geom fromto="0 0 0  0 0.08 0"/>
        <body name="L2_CTr" pos="0 0.08 0" childclass="femur">
          <joint name="L2_CTr" axis="1 0 0"/>
          <inertial pos="0 0.1 0" mass="0.6" diaginertia="0.0120938 0.0101875 0.0120938"/>
          <geom fromto="0 0 0  0 0.2 0"/>
          <body name="L2_FTi" pos="0 0.2 0" childclass="tibia">
            <joint name="L2_FTi" axis="1 0 0"/>
            <inertial pos="0 0 -0.15" mass="0.3" diaginertia="0.01228 0.01228 0.01006"/>
            <geom fromto="0 0 0  0 0 -0.3"/>
            <site name="L2_foot" pos="0 0 -0.3"/>
          </body>
        </body>
      </body>

      <body name="L3_ThCx" pos="-0.4 0.12 0" childclass="coxa">
        <joint name="L3_ThCx" axis="0 0 -1"/>
        <inertial pos="0 0.04 0" mass="0.6" diaginertia="0.0105038 0.0103675 0.0105038"/>
        <geom fromto="0 0 0  0 0.08 0"/>
        <body name="L3_CTr" pos="0 0.08 0" childclass="femur">
          <joint name="L3_CTr" axis="1 0 0"/>
          <inertial pos="0 0.1 0" mass="0.6" diaginertia="0.0120938 0.0101875 0.0120938"/>
          <geom fromto="0 0 0  0 0.2 0"/>
          <body name="L3_FTi" pos="0 0.2 0" childclass="tibia">
            <joint name="L3_FTi" axis="1 0 0"/>
            <inertial pos="0 0 -0.15" mass="0.3" diaginertia="0.01228 0.01228 0.01006"/>
            <geom fromto="0 0 0  0 0 -0.3"/>
            <site name="L3_foot" pos="0 0 -0.3"/>
          </body>
        </body>
      </body>

      <body name="R1_ThCx" pos="0.4 -0.12 0" childclass="coxa">
        <joint name="R1_ThCx" axis="0 0 1"/>
        <inertial pos="0 -0.04 0" mass="0.6" diaginertia="0.0105038 0.0103675 0.0105038"/>
        <geom fromto="0 0 0  0 -0.08 0"/>
        <body name="R1_CTr" pos="0 -0.08 0" childclass="femur">
          <joint name="R1_CTr" axis="-1 0 0"/>
          <inertial pos="0 -0.1 0" mass="0.6" diaginertia="0.0120938 0.0101875 0.0120938"/>
          <geom fromto="0 0 0  0 -0.2 0"/>
          <body name="R1_FTi" pos="0 -0.2 0" childclass="tibia">
            <joint name="R1_FTi" axis="-1 0 0"/>
            <inertial pos="0 0 -0.15" mass="0.3" diaginertia="0.01228 0.01228 0.01006"/>
            <geom fromto="0 0 0  0 0 -0.3"/>
            <site name="R1_foot" pos="0 0 -0.3"/>
          </body>
        </body>
      </body>

      <body name="R2_ThCx" pos="0 -0.12 0" childclass="coxa">
        <joint name="R2_ThCx" axis="0 0 1"/>
        <inertial pos="0 -0.04 0" mass="0.6" diaginertia="0.0105038 0.0103675 0.0105038"/>
        <geom fromto="0 0 0  0 -0.08 0"/>
        <body name="R2_CTr" pos="0 -0.08 0" childclass="femur">
          <joint name="R2_CTr" axis="-1 0 0"/>
          <inertial pos="0 -0.1 0" mass="0.6" diaginertia="0.0120938 0.0101875 0.0120938"/>
          <geom fromto="0 0 0  0 -0.2 0"/>
          <body name="R2_FTi" pos="0 -0.2 0" childclass="tibia">
            <joint name="R2_FTi" axis="-1 0 0"/>
            <inertial pos="0 0 -0.15" mass="0.3" diaginertia="0.01228 0.01228 0.01006"/>
            <geom fromto="0 0 0  0 0 -0.3"/>
            <site name="R2_foot" pos="0 0 -0.3"/>
          </body>
        </body>
      </body>

      <body name="R3_ThCx" pos="-0.4 -0.12 0" childclass="coxa">
        <joint name="R3_ThCx" axis="0 0 1"/>
        <inertial pos="0 -0.04 0" mass="0.6" diaginertia="0.0105038 0.0103675 0.0105038"/>
        <geom fromto="0 0 0  0 -0.08 0"/>
        <body name="R3_CTr" pos="0 -0.08 0" childclass="femur">
          <joint name="R3_CTr" axis="-1 0 0"/>
          <inertial pos="0 -0.1 0" mass="0.6" diaginertia="0.0120938 0.0101875 0.0120938"/>
          <geom fromto="0 0 0  0 -0.2 0"/>
          <body name="R3_FTi" pos="0 -0.2 0" childclass="tibia">
            <joint name="R3_FTi" axis="-1 0 0"/>
            <inertial pos="0 0 -0.15" mass="0.3" diaginertia="0.01228 0.01228 0.01006"/>
            <geom fromto="0 0 0  0 0 -0.3"/>
            <site name="R3_foot" pos="0 0 -0.3"/>
          </body>
        </body>
      </body>
    </body>
  </worldbody>

  <actuator>
    <position joint="L1_ThCx"/> <position joint="L1_CTr"/> <position joint="L1_FTi"/>
    <position joint="L2_ThCx"/> <position joint="L2_CTr"/> <position joint="L2_FTi"/>
    <position joint="L3_ThCx"/> <position joint="L3_CTr"/> <position joint="L3_FTi"/>
    <position joint="R1_ThCx"/> <position joint="R1_CTr"/> <position joint="R1_FTi"/>
    <position joint="R2_ThCx"/> <position joint="R2_CTr"/> <position joint="R2_FTi"/>
    <position joint="R3_ThCx"/> <position joint="R3_CTr"/> <position joint="R3_FTi"/>
  </actuator>
</mujoco>
