import { connect, createServer, type Socket } from 'node:net';
import { afterFile } from './cleanup';
import { listen } from './ports';

/** A TCP proxy to a loopback port, which breaks in the ways that a network does. */
export async function startProxy(targetPort: number) {
  const sockets = new Set<Socket>();
  let mode: 'forward' | 'reset' | 'silent' = 'forward';
  let replyToDrop: { after?: string | RegExp } | undefined;
  let firstReplyToHold: string | undefined;
  let cut: { pattern: RegExp; moment: 'before' | 'after'; onCut: () => void } | undefined;
  let stall: { pattern: RegExp; onStall: () => void } | undefined;
  let recording: Map<Socket, string> | undefined;

  const server = createServer((client) => {
    track(client);
    if (mode === 'reset') return void client.resetAndDestroy();
    const target = track(connect(targetPort, '127.0.0.1'));
    let dropsNextReply = false;
    let onNextReply: (() => void) | undefined;
    const holdsFrom = firstReplyToHold;

    client.on('data', (request) => {
      recording?.set(client, (recording.get(client) ?? '') + request.toString('latin1'));
      if (cut?.pattern.test(request.toString('latin1'))) {
        const { moment, onCut } = cut;
        cut = undefined;
        if (moment === 'before') return onCut();
        onNextReply = onCut;
      }
      if (replyToDrop && matches(request.toString('latin1'), replyToDrop.after)) {
        replyToDrop = undefined;
        dropsNextReply = true;
      }
      target.write(request);
      if (stall?.pattern.test(request.toString('latin1'))) stall.onStall();
    });
    target.on('data', (reply) => {
      if (onNextReply) return onNextReply();
      if (dropsNextReply) return void client.resetAndDestroy();
      // Ending the socket uncorks it.
      if (holdsFrom && matches(reply.toString('latin1'), holdsFrom)) client.cork();
      client.write(reply);
    });
    client.on('close', () => target.end());
    target.on('close', () => client.end());
    if (mode === 'silent') [client, target].forEach((socket) => socket.pause());
  });

  function track(socket: Socket) {
    sockets.add(socket.setNoDelay());
    return socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
  }

  function cutConnections() {
    for (const socket of sockets) {
      if (socket.connecting || socket.writableEnded) socket.destroy();
      else socket.resetAndDestroy();
    }
  }

  function refuse() {
    server.close();
    cutConnections();
  }

  function goSilent() {
    mode = 'silent';
    stall = undefined;
    sockets.forEach((socket) => socket.pause());
  }

  const port = await listen(server);
  afterFile(refuse);

  return {
    port,
    url: `http://127.0.0.1:${port}`,
    /** Cuts every connection and closes the port. */
    refuse,
    /** Cuts every connection, and each new one as it arrives. */
    reset() {
      mode = 'reset';
      cutConnections();
    },
    /** Keeps connections open and passes nothing on. Bytes sent meanwhile arrive after `heal`. */
    goSilent,
    /** Goes silent between the next request that matches and its reply. */
    goSilentAt(pattern: RegExp) {
      return new Promise<void>((resolve) => {
        stall = { pattern, onStall: () => resolve(goSilent()) };
      });
    },
    /** Delivers the next request (that contains `after`), then cuts it off from its reply. Once. */
    dropReply(after?: string | RegExp) {
      replyToDrop = { after };
    },
    /** Refuses everything from the next request that matches: before it arrives, or once it has run. */
    cutAt(pattern: RegExp, moment: 'before' | 'after') {
      return new Promise<void>((resolve) => {
        cut = { pattern, moment, onCut: () => resolve(refuse()) };
      });
    },
    /** The result gives what each connection has sent since. */
    record() {
      const sent = (recording = new Map());
      return () => [...sent.values()];
    },
    /** On new connections, holds replies from the one with `text`, and sends them as one at the end. */
    holdRepliesFrom(text: string) {
      firstReplyToHold = text;
    },
    /** Sends new connections to another loopback port. Open ones stay where they are. */
    switchTo(newTargetPort: number) {
      targetPort = newTargetPort;
    },
    async heal() {
      mode = 'forward';
      replyToDrop = undefined;
      firstReplyToHold = undefined;
      sockets.forEach((socket) => socket.resume());
      if (!server.listening) await listen(server, port);
    },
  };
}

function matches(request: string, pattern: string | RegExp = '') {
  return typeof pattern === 'string' ? request.includes(pattern) : pattern.test(request);
}
