<page title="The luna moth">
  <p>It is pale green, and flies at night.</p>
</page>
