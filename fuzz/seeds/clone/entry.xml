<monitor name="Q"><caps add="(model(R&amp;D)vcp(10))"/><control address="0xe1"><value value="3"/></control>
<!-- vcp(10 12 14) Control 0x12: +/80/200 --><include file="A"/></monitor>
