<?xml version="1.0" encoding="UTF-8"?>
<fb:context xmlns:fb="http://apache.org/cocoon/forms/1.0#binding" path="page">
  <fb:value id="title" path="title"/>
  <fb:value id="date" path="@date"/>
  <fb:value id="contact" path="contact"/>
  <fb:repeater id="sections" parent-path="." row-path="section">
    <fb:on-bind>
      <fb:value id="heading" path="heading"/>
      <fb:value id="text" path="text"/>
    </fb:on-bind>
    <fb:on-delete-row><fb:delete-node/></fb:on-delete-row>
  </fb:repeater>
</fb:context>
