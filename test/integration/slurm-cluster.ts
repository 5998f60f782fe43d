import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';

const daemons = '/usr/sbin';

export const hasSlurm = ['munged', 'slurmctld', 'slurmd'].every((name) => existsSync(join(daemons, name)));

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder: string, { host, address, ports }) {
  const user = userInfo().username;
  return `ClusterName=test
SlurmctldHost=${host}(${address})
SlurmctldPort=${ports[0]}
SlurmdPort=${ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket,cred_expire=5
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=${address} CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
`;
}

/** A Slurm of one node, with its own key, that listens on the loopback address alone. */
export async function startSlurm(folder: string) {
  // The daemons can be bound only to the address of the machine's name.
  const { address } = await lookup(hostname(), { family: 4 });
  if (!address.startsWith('127.')) throw new Error(`Slurm would listen on ${address}. Map ${hostname()} to 127.0.0.1.`);
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  const settings = { host: hostname().split('.')[0], address, ports: await freePorts(2) };
  writeFileSync(join(folder, 'slurm.conf'), configuration(folder, settings));

  const env = { ...process.env, SLURM_CONF: join(folder, 'slurm.conf') };
  const slurm = (program: string, ...args: string[]) => execFileSync(program, args, { env, encoding: 'utf8' }).trim();
  const until = (test) => vi.waitUntil(test, { timeout: 120_000, interval: 300 });
  const running = [];
  function start(name: string, args: string[]) {
    const daemon = spawn(join(daemons, name), args, { env, stdio: 'ignore' });
    running.unshift({ name, daemon, exit: once(daemon, 'exit') });
  }
  async function stopDaemons() {
    for (const { daemon, exit } of running) await (daemon.kill(), exit);
  }

  try {
    const files = Object.entries({ socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' });
    start('munged', [
      '--foreground',
      '--force',
      ...files.map(([flag, ending]) => `--${flag}=${folder}/munge.${ending}`),
    ]);
    await until(() => existsSync(join(folder, 'munge.socket')));
    start('slurmctld', ['-D']);
    start('slurmd', ['-D']);
    await until(() => slurm('sinfo', '--noheader', '--format=%t') === 'idle');
  } catch (error) {
    await stopDaemons();
    throw error;
  }

  return {
    env,
    slurm,
    until,
    /** Stops the controller for as long as `meanwhile` takes. It then goes on from its saved state. */
    async withoutController(meanwhile) {
      const { daemon, exit } = running.find(({ name }) => name === 'slurmctld');
      await (daemon.kill(), exit);
      try {
        await meanwhile();
      } finally {
        start('slurmctld', ['-D']);
      }
    },
    async stop() {
      try {
        slurm('scancel', '--partition=all');
        await until(() => slurm('squeue', '--noheader') === '');
      } finally {
        await stopDaemons();
      }
    },
  };
}
