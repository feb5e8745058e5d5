<?xml version="1.0" encoding="UTF-8"?>
<fd:form xmlns:fd="http://apache.org/cocoon/forms/1.0#definition">
  <fd:widgets>
    <fd:field defines="line" required="true">
      <fd:validation><fd:length max="80"/></fd:validation>
    </fd:field>

    <fd:messages id="notes"/>
    <fd:field id="title" extends="line"><fd:label>Title</fd:label></fd:field>

    <fd:repeater id="sections" min-size="1" max-size="20">
      <fd:label>Sections</fd:label>
      <fd:widgets>
        <fd:field id="heading" extends="line"><fd:label>Heading</fd:label></fd:field>
        <fd:field id="text"><fd:label>Text</fd:label></fd:field>
        <fd:row-action id="up" command="move-up"><fd:label>Move up</fd:label></fd:row-action>
        <fd:row-action id="down" command="move-down"><fd:label>Move down</fd:label></fd:row-action>
        <fd:row-action id="remove" command="delete"><fd:label>Remove</fd:label></fd:row-action>
      </fd:widgets>
    </fd:repeater>
    <fd:repeater-action id="add" command="add-row" repeater="sections"><fd:label>Add a section</fd:label></fd:repeater-action>

    <fd:field id="state" required="true">
      <fd:label>State</fd:label>
      <fd:selection-list>
        <fd:item value="draft"><fd:label>Draft</fd:label></fd:item>
        <fd:item value="review"><fd:label>In review</fd:label></fd:item>
        <fd:item value="published"><fd:label>Published</fd:label></fd:item>
      </fd:selection-list>
    </fd:field>
    <fd:field id="date">
      <fd:label>Date</fd:label>
      <fd:datatype base="date"/>
    </fd:field>
    <fd:field id="contact">
      <fd:label>Contact</fd:label>
      <fd:hint>An email address for questions about this page.</fd:hint>
      <fd:validation><fd:email/></fd:validation>
    </fd:field>

    <fd:submit id="save"><fd:label>Save</fd:label></fd:submit>
    <fd:submit id="overwrite" state="invisible"><fd:label>Save over the other change</fd:label></fd:submit>
    <fd:submit id="cancel" validate="false"><fd:label>Cancel</fd:label></fd:submit>
  </fd:widgets>

  <fd:mask id="conflict">
    <fd:widget id="overwrite" mode="edit"/>
  </fd:mask>
</fd:form>
