<?xml version="1.0"?>
<!--
  A quadruped of 2.2 kg and 30 cm whose legs weigh 5% of it each. Its knees cannot reach the zero
  pose, in which the legs are straight, and the joints on its right have the opposite axes.
-->
<robot name="quadruped">
  <link name="base"/>
  <joint name="mount" type="fixed">
    <parent link="base"/><child link="trunk"/><origin xyz="0 0 0"/>
  </joint>
  <link name="trunk">
    <inertial>
      <origin xyz="0.01 0 0"/><mass value="1.8"/>
      <inertia ixx="0.002" iyy="0.014" izz="0.015" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 0"/><geometry><box size="0.3 0.1 0.05"/></geometry></collision>
  </link>

  <joint name="front_left_roll" type="revolute">
    <parent link="trunk"/><child link="front_left_hip"/><origin xyz="0.12 0.04 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.6" upper="0.6" effort="3" velocity="12"/>
  </joint>
  <link name="front_left_hip">
    <inertial>
      <origin xyz="0 0 0"/><mass value="0.03"/>
      <inertia ixx="4e-6" iyy="4e-6" izz="4e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>
  <joint name="front_left_pitch" type="revolute">
    <parent link="front_left_hip"/><child link="front_left_thigh"/><origin xyz="0 0.035 0"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" effort="3" velocity="12"/>
  </joint>
  <link name="front_left_thigh">
    <inertial>
      <origin xyz="0 0 -0.04"/><mass value="0.05"/>
      <inertia ixx="5e-5" iyy="5e-5" izz="3e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.05"/><geometry><box size="0.02 0.015 0.1"/></geometry></collision>
  </link>
  <joint name="front_left_knee" type="revolute">
    <parent link="front_left_thigh"/><child link="front_left_shank"/><origin xyz="0 0 -0.1"/><axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.4" effort="3" velocity="12"/>
  </joint>
  <link name="front_left_shank">
    <inertial>
      <origin xyz="0 0 -0.05"/><mass value="0.02"/>
      <inertia ixx="2e-5" iyy="2e-5" izz="4e-7" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.04"/><geometry><cylinder radius="0.006" length="0.08"/></geometry></collision>
  </link>
  <joint name="front_left_ankle" type="fixed">
    <parent link="front_left_shank"/><child link="front_left_foot"/><origin xyz="0 0 -0.1"/>
  </joint>
  <link name="front_left_foot">
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.012"/></geometry></collision>
  </link>

  <joint name="front_right_roll" type="revolute">
    <parent link="trunk"/><child link="front_right_hip"/><origin xyz="0.12 -0.04 0"/><axis xyz="-1 0 0"/>
    <limit lower="-0.6" upper="0.6" effort="3" velocity="12"/>
  </joint>
  <link name="front_right_hip">
    <inertial>
      <origin xyz="0 0 0"/><mass value="0.03"/>
      <inertia ixx="4e-6" iyy="4e-6" izz="4e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>
  <joint name="front_right_pitch" type="revolute">
    <parent link="front_right_hip"/><child link="front_right_thigh"/><origin xyz="0 -0.035 0"/><axis xyz="0 -1 0"/>
    <limit lower="-2" upper="2" effort="3" velocity="12"/>
  </joint>
  <link name="front_right_thigh">
    <inertial>
      <origin xyz="0 0 -0.04"/><mass value="0.05"/>
      <inertia ixx="5e-5" iyy="5e-5" izz="3e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.05"/><geometry><box size="0.02 0.015 0.1"/></geometry></collision>
  </link>
  <joint name="front_right_knee" type="revolute">
    <parent link="front_right_thigh"/><child link="front_right_shank"/><origin xyz="0 0 -0.1"/><axis xyz="0 -1 0"/>
    <limit lower="0.4" upper="2.6" effort="3" velocity="12"/>
  </joint>
  <link name="front_right_shank">
    <inertial>
      <origin xyz="0 0 -0.05"/><mass value="0.02"/>
      <inertia ixx="2e-5" iyy="2e-5" izz="4e-7" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.04"/><geometry><cylinder radius="0.006" length="0.08"/></geometry></collision>
  </link>
  <joint name="front_right_ankle" type="fixed">
    <parent link="front_right_shank"/><child link="front_right_foot"/><origin xyz="0 0 -0.1"/>
  </joint>
  <link name="front_right_foot">
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.012"/></geometry></collision>
  </link>

  <joint name="hind_left_roll" type="revolute">
    <parent link="trunk"/><child link="hind_left_hip"/><origin xyz="-0.12 0.04 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.6" upper="0.6" effort="3" velocity="12"/>
  </joint>
  <link name="hind_left_hip">
    <inertial>
      <origin xyz="0 0 0"/><mass value="0.03"/>
      <inertia ixx="4e-6" iyy="4e-6" izz="4e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>
  <joint name="hind_left_pitch" type="revolute">
    <parent link="hind_left_hip"/><child link="hind_left_thigh"/><origin xyz="0 0.035 0"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" effort="3" velocity="12"/>
  </joint>
  <link name="hind_left_thigh">
    <inertial>
      <origin xyz="0 0 -0.04"/><mass value="0.05"/>
      <inertia ixx="5e-5" iyy="5e-5" izz="3e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.05"/><geometry><box size="0.02 0.015 0.1"/></geometry></collision>
  </link>
  <joint name="hind_left_knee" type="revolute">
    <parent link="hind_left_thigh"/><child link="hind_left_shank"/><origin xyz="0 0 -0.1"/><axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="-0.4" effort="3" velocity="12"/>
  </joint>
  <link name="hind_left_shank">
    <inertial>
      <origin xyz="0 0 -0.05"/><mass value="0.02"/>
      <inertia ixx="2e-5" iyy="2e-5" izz="4e-7" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.04"/><geometry><cylinder radius="0.006" length="0.08"/></geometry></collision>
  </link>
  <joint name="hind_left_ankle" type="fixed">
    <parent link="hind_left_shank"/><child link="hind_left_foot"/><origin xyz="0 0 -0.1"/>
  </joint>
  <link name="hind_left_foot">
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.012"/></geometry></collision>
  </link>

  <joint name="hind_right_roll" type="revolute">
    <parent link="trunk"/><child link="hind_right_hip"/><origin xyz="-0.12 -0.04 0"/><axis xyz="-1 0 0"/>
    <limit lower="-0.6" upper="0.6" effort="3" velocity="12"/>
  </joint>
  <link name="hind_right_hip">
    <inertial>
      <origin xyz="0 0 0"/><mass value="0.03"/>
      <inertia ixx="4e-6" iyy="4e-6" izz="4e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>
  <joint name="hind_right_pitch" type="revolute">
    <parent link="hind_right_hip"/><child link="hind_right_thigh"/><origin xyz="0 -0.035 0"/><axis xyz="0 -1 0"/>
    <limit lower="-2" upper="2" effort="3" velocity="12"/>
  </joint>
  <link name="hind_right_thigh">
    <inertial>
      <origin xyz="0 0 -0.04"/><mass value="0.05"/>
      <inertia ixx="5e-5" iyy="5e-5" izz="3e-6" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.05"/><geometry><box size="0.02 0.015 0.1"/></geometry></collision>
  </link>
  <joint name="hind_right_knee" type="revolute">
    <parent link="hind_right_thigh"/><child link="hind_right_shank"/><origin xyz="0 0 -0.1"/><axis xyz="0 -1 0"/>
    <limit lower="0.4" upper="2.6" effort="3" velocity="12"/>
  </joint>
  <link name="hind_right_shank">
    <inertial>
      <origin xyz="0 0 -0.05"/><mass value="0.02"/>
      <inertia ixx="2e-5" iyy="2e-5" izz="4e-7" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -0.04"/><geometry><cylinder radius="0.006" length="0.08"/></geometry></collision>
  </link>
  <joint name="hind_right_ankle" type="fixed">
    <parent link="hind_right_shank"/><child link="hind_right_foot"/><origin xyz="0 0 -0.1"/>
  </joint>
  <link name="hind_right_foot">
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.012"/></geometry></collision>
  </link>
</robot>
