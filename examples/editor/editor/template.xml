<?xml version="1.0" encoding="UTF-8"?>
<view title="Edit a page"
  xmlns:ft="http://apache.org/cocoon/forms/1.0#template"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance">
  <ft:form-template action="#{$cocoon/continuation/id}.continue" method="post">
    <ft:widget id="notes"/>
    <fi:group>
      <fi:styling type="tabs"/>
      <fi:label>Part of the page</fi:label>
      <fi:items>
        <fi:group>
          <fi:label>Content</fi:label>
          <fi:styling layout="column"/>
          <fi:items>
            <ft:widget id="title"/>
            <ft:repeater-widget id="sections">
              <fi:group>
                <fi:label>Section</fi:label>
                <fi:styling type="fieldset" layout="columns"/>
                <fi:items>
                  <ft:widget id="heading"/>
                  <ft:widget id="text"><fi:styling type="textarea" rows="3"/></ft:widget>
                  <p class="buttons"><ft:widget id="up"/><ft:widget id="down"/><ft:widget id="remove"/></p>
                </fi:items>
              </fi:group>
            </ft:repeater-widget>
            <ft:widget id="add"/>
          </fi:items>
        </fi:group>
        <fi:group>
          <fi:label>Details</fi:label>
          <fi:styling layout="columns"/>
          <fi:items>
            <ft:widget id="state"><fi:styling list-type="radio" list-orientation="horizontal"/></ft:widget>
            <ft:widget id="date"/>
            <ft:widget id="contact"/>
          </fi:items>
        </fi:group>
      </fi:items>
    </fi:group>
    <p class="buttons"><ft:widget id="cancel"/><ft:widget id="save"/><ft:widget id="overwrite"/></p>
  </ft:form-template>
</view>
