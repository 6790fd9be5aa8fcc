// The little of Node.js that the client uses. Debian's types for it need Debian's own Node.js.
declare module "child_process" {
  function execFileSync(file: string, args: string[], options: { stdio: number[] }): unknown;
}

declare module "fs" {
  function readdirSync(path: string): string[];
  namespace promises {
    interface FileHandle {
      fd: number;
      stat(): Promise<{ isCharacterDevice(): boolean }>;
      read(into: Uint8Array, offset: number, length: number, position: number):
        Promise<{ bytesRead: number }>;
      write(bytes: Uint8Array): Promise<unknown>;
      close(): Promise<void>;
    }
    function open(path: string, flags: string): Promise<FileHandle>;
  }
}

declare const console: { log(text: string): void };
declare function setTimeout(callback: (value: unknown) => void, milliseconds: number): unknown;
