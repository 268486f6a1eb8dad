<?xml version="1.0"?>
<robot name="expressions" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:property name="legs" value="${['fl', 'fr', 'hl', 'hr']}"/>
  <xacro:property name="sizes" value="${dict(hip=0.25, knee=2)}"/>
  <xacro:property name="late" value="${early * 2}"/>
  <xacro:property name="early" value=" 1.50 "/>
  <xacro:property name="quoted" value="'007'"/>
  <xacro:property name="spaced" value="1_000"/>
  <link name="base"><inertial><mass value="${late}"/><inertia ixx="1" iyy="1" izz="1"/></inertial></link>
  <gazebo>
    <whole a="${7 // 2} ${-7 // 2} ${-7 % 3} ${7 % -3} ${2 ** 10} ${-2 ** 2} ${True + 1}"/>
    <floats a="${1 / 2} ${4 / 2} ${1e-5} ${0.0001} ${1e15} ${1e16} ${2 ** -1} ${.1 + .2} ${-0.0} ${5.}"/>
    <floors a="${7.5 // 2} ${-7.5 % 2} ${round(2.5)} ${round(2.675, 2)} ${floor(-1.5)} ${int(-1.5)}"/>
    <maths a="${pi / 2} ${radians(30)} ${degrees(1)} ${math.sqrt(2)} ${pow(2, 3)} ${cos(0)} ${python.abs(-2)}"/>
    <logic a="${1 &lt; 2 &lt;= 2} ${not 1 == 2} ${0 or 'x'} ${1 and []} ${'a' if late > 2 else 'b'}"/>
    <among a="${'fl' in legs} ${'x' not in 'box'} ${'hip' in sizes} ${sizes.get('toe') is None}"/>
    <texts a="${'ab' * 2 + str(1.0)} ${'a b'.split()} ${'-'.join(legs).upper()} ${'%s_%02d %.2f' % ('j', 3, pi)}"/>
    <lists a="${legs[-1]} ${legs[1:3]} ${legs[::-1]} ${'front'[:2]} ${len(legs)} ${(1,)} ${max(1, 2.5)} ${min([3, 2])}"/>
    <loops a="${[2 * x for x in python.range(4) if x != 1]} ${[k for k, v in sizes.items()]} ${python.sum([1, 2.5])}"/>
    <kinds a="${sizes} ${sizes['knee']} ${quoted} ${spaced} ${float('2')} ${early}"/>
    <signs a="$${kept} $$(kept) $5 a$ &amp; &quot;">${late} &lt; 4</signs>
  </gazebo>
</robot>
