// Prints the file type of the bus, the EDID's maker and the brightness. Node.js has no ioctl(), so
// a child process sets the address on the descriptor that it inherits.
"use strict";

const { execFileSync } = require("child_process");
const fs = require("fs");

/**
 * @param {import("fs").promises.FileHandle} bus
 * @param {number} address
 * @param {number[]} request
 * @param {number} size
 * @returns {Promise<Uint8Array>}
 */
async function exchange(bus, address, request, size) {
  const setAddress = `import fcntl; fcntl.ioctl(3, 0x0703, ${address})`;
  execFileSync("/usr/bin/python3", ["-Sc", setAddress], { stdio: [0, 1, 2, bus.fd] });
  await bus.write(Uint8Array.from(request));
  await new Promise((resolve) => setTimeout(resolve, 50));
  const reply = new Uint8Array(size);
  // With a position, this is a pread() in one of libuv's threads.
  const { bytesRead } = await bus.read(reply, 0, size, 0);
  return reply.subarray(0, bytesRead);
}

async function main() {
  const names = fs.readdirSync("/dev").filter((name) => name.startsWith("i2c-"));
  const bus = await fs.promises.open(`/dev/${names.join()}`, "r+");
  const kind = (await bus.stat()).isCharacterDevice() ? "device" : "file";
  const maker = await exchange(bus, 0x50, [8], 2);
  const reply = await exchange(bus, 0x37, [0x51, 0x82, 0x01, 0x10, 0xAC], 11);
  const hex = Array.from(maker, (byte) => byte.toString(16).padStart(2, "0")).join("");
  console.log(`${kind} ${hex} ${reply[9]}/${reply[7]}`);
  await bus.close();
}

main();
