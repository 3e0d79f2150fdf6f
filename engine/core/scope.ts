/** Holds one instance of each class that is asked for, made on first use from the scope itself. */
export class Scope {
  private readonly instances = new Map<unknown, unknown>();

  use<Service>(service: new (scope: this) => Service): Service {
    let instance = this.instances.get(service) as Service | undefined;
    if (!instance) {
      instance = new service(this);
      this.instances.set(service, instance);
    }
    return instance;
  }
}
