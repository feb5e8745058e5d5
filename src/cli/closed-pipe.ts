/** A reader such as `head` may leave early. The command goes on, so that its files and its status are as ever. */
export function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}
