import got from 'got';

const items = await got.paginate.all(process.argv[2], { pagination: { requestLimit: Infinity } });
process.stdout.write(JSON.stringify(items));
