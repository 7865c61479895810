import { addressGuard } from './addresses';

// Only the pure function sees these: nothing here is looked up or connected to.
const PUBLIC = `
  1.0.0.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 126.255.255.255 128.0.0.0
  169.253.255.255 172.15.255.255 172.32.0.0 192.167.255.255 192.169.0.0 198.20.0.0 223.255.255.255`;
const SPECIAL = `
  0.0.0.0 0.1.2.3 10.0.0.0 10.255.255.255 100.64.0.0 100.127.255.255 127.0.0.1 127.255.255.255
  168.63.129.16 169.254.169.254 172.16.0.0 172.31.255.255 192.0.0.192 192.0.2.1 192.168.0.1
  198.18.0.0 198.19.255.255 198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255`;

const words = (text: string) => text.trim().split(/\s+/);
const inEveryForm = (text: string) =>
  words(text).flatMap((address) => {
    const hex = Buffer.from(address.split('.').map(Number)).toString('hex');
    const groups = `${hex.slice(0, 4)}:${hex.slice(4)}`;
    return [address, `::ffff:${address}`, `0:0:0:0:0:FFFF:${groups}`, `64:ff9b::${groups}`];
  });

const permits = addressGuard([]);

test('a public address is permitted, however it is written', () => {
  const addresses = [...inEveryForm(PUBLIC), '2001:200::1', '2600::1', '2a00:1450::200e'];
  expect(addresses.filter((address) => !permits(address))).toEqual([]);
});

test('no private, loopback, link-local or reserved address is', () => {
  const ipv6 = words(`
    :: ::1 ::127.0.0.1 ::ffff:0:a00:1 64:ff9b:1::1 100::1 2001::1 2001:db8::1 2002:7f00:1::1 3fff::1
    fc00::1 fd00:ec2::254 fe80::1 fe80::1%eth0 fec0::1 ff02::1`);
  expect([...inEveryForm(SPECIAL), ...ipv6].filter(permits)).toEqual([]);
});

test('nor is what is no address', () => {
  expect(
    ['', 'localhost', '2130706433', '0x7f.1', '1.0.0.1 ', '[2600::1]'].filter(permits),
  ).toEqual([]);
});

test('a listed network permits its own addresses, and no other private one', () => {
  const listed = addressGuard([
    { address: '10.1.0.0', prefix: 16, family: 'ipv4' },
    { address: 'fd12::', prefix: 32, family: 'ipv6' },
  ]);
  const inside = ['10.1.0.0', '10.1.255.255', '::ffff:10.1.2.3', 'fd12::9', '1.0.0.1'];
  const outside = ['10.2.0.0', '127.0.0.1', '169.254.169.254', 'fd13::9', '::1'];
  expect([...inside, ...outside].filter(listed)).toEqual(inside);
});
