<?xml version="1.0"?>
<robot name="macros" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="count" default="2"/>
  <xacro:arg name="lamp" default="false"/>
  <xacro:property name="size" value="0.5"/>
  <xacro:property name="size" default="9"/>
  <xacro:property name="size" value="${size * 2}" lazy_eval="false"/>
  <xacro:property name="weight"><mass value="${size}"/><inertia ixx="1" iyy="1" izz="1"/></xacro:property>

  <xacro:macro name="part" params="name size:=^ gap:=^|0.1 xyz:='0 0 1' twice:=${size * 2} *first **rest">
    <xacro:property name="last" value="${name}" scope="parent"/>
    <xacro:property name="anywhere" value="${twice}" scope="global"/>
    <part name="${name}" a="${size} ${gap} ${xyz} ${twice}">
      <xacro:attribute name="is_${name}" value="yes"/>
      <xacro:insert_block name="first"/>
      <xacro:insert_block name="rest"/>
    </part>
  </xacro:macro>
  <xacro:macro name="chain" params="left">
    <xacro:if value="${left > 0}">
      <xacro:element xacro:name="ring${left}" size="${left * size}"/>
      <xacro:chain left="${left - 1}"/>
    </xacro:if>
  </xacro:macro>
  <xacro:macro name="each" params="items">
    <xacro:if value="${items}"><item a="${items.pop(0)}"/><xacro:each items="${items}"/></xacro:if>
  </xacro:macro>

  <link name="base"><inertial><xacro:insert_block name="weight"/></inertial></link>
  <gazebo>
    <xacro:part name="arm"><origin z="${size}"/><all><one/><two>${size}</two></all></xacro:part>
    <after a="${last} ${anywhere}"/>
    <xacro:call macro="${'ch' + 'ain'}" left="$(arg count)"/>
    <xacro:each items="${[1, 'b']}"/>
    <xacro:unless value="$(arg lamp)"><dark/></xacro:unless>
    <commands a="${$(arg count) + 1} $(optenv HOMEON_NEVER_SET a b) $(eval count * 2)"/>
  </gazebo>
</robot>
